"""Requests to sites: robots.txt, redirects, retries, proxies and address rules."""
