import { address, h, toast } from "./dom.js";

const PART_HEAD_BYTES = 1024; // what an upload adds to each file, at most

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

export function send(route, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return request(`/api/${route}`, { method: "POST", headers, body: JSON.stringify(body) });
}

export async function post(route, body) {
  return (await send(route, body)).json();
}

/** Send fields and files. A file is {file, path}; a field may hold a list of them. */
export async function upload(route, fields, signal) {
  const body = new FormData();
  const files = [];
  for (const [name, value] of Object.entries(fields)) {
    for (const one of [value].flat()) {
      if (one?.file) files.push(one.file);
      if (one?.file) body.append(name, one.file, one.path);
      else if (one) body.append(name, one);
    }
  }
  const limits = project.upload_limits;
  const size = files.reduce((total, file) => total + file.size + PART_HEAD_BYTES, 0);
  if (size > limits.bytes || files.length > limits.files) {
    throw new Error(`That is too much to send at once. The most is ${uploadLimits()}.`);
  }
  const headers = { "X-Requested-With": "yakugo" };
  return request(`/api/${route}`, { method: "POST", headers, body, signal });
}

export function uploadLimits() {
  const { bytes, files } = project.upload_limits;
  return `${bytes / 2 ** 20} MB or ${files.toLocaleString("en")} files`;
}

/** Hand a response's file to the browser, and say what it holds. */
export async function save(response) {
  const disposition = response.headers.get("Content-Disposition");
  const exact = disposition.match(/filename\*=UTF-8''(.+)/);
  const name = exact ? decodeURIComponent(exact[1]) : disposition.match(/"(.+)"/)[1];
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  const count = (what) => Number(response.headers.get(`Yakugo-${what}`));
  const credit = response.headers.get("Yakugo-Credit");
  return { name, written: count("Written"), skipped: count("Skipped"), credit };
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
