import { address, toast } from "./dom.js";

export async function request(url, options = {}) {
  let response;
  try {
    response = await fetch(url, options);
  } catch (error) {
    if (error.name === "AbortError") throw error;
    throw new Error("The server does not answer. Is `yakugo serve` still running?");
  }
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  const message = body.error ?? `The server answered ${response.status}.`;
  throw Object.assign(new Error(message), { status: response.status });
}

export async function get(route, values, signal) {
  return (await request(address(`/api/${route}`, values), { signal })).json();
}

export async function post(route, body = {}) {
  const headers = { "Content-Type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify(body) };
  return (await request(`/api/${route}`, options)).json();
}

/** A source of signals in which each aborts the one before, so a slow answer never shows late. */
export function latestOnly(viewSignal) {
  let controller = new AbortController();
  viewSignal.addEventListener("abort", () => controller.abort());
  return () => {
    controller.abort();
    controller = new AbortController();
    if (viewSignal.aborted) controller.abort();
    return controller.signal;
  };
}

export function report(error) {
  if (error.name !== "AbortError") toast(error.message, { failed: true });
}

/** What /api/project says. It is read again whenever a view opens. */
export const project = {};

export const otherLanguage = (lang) => project.languages.find((code) => code !== lang);
export const languageName = (lang) => project.language_names[lang];
