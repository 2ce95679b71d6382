"""From a web page to a Document: its headline, text, date and address."""
