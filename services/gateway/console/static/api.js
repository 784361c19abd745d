// Talking to the gateway. Paths are relative, so the console works under a proxy's prefix.

const KEY = "askline-key";

export const access = new EventTarget();

export function useKey(key) {
  sessionStorage.setItem(KEY, key);
}

function credentials() {
  const key = sessionStorage.getItem(KEY);
  return key ? { Authorization: `Bearer ${key}` } : {};
}

function failure(status, body) {
  let detail = status ? `The gateway gave HTTP ${status}.` : "The gateway cannot be reached.";
  try {
    detail = JSON.parse(body).detail ?? detail;
  } catch {
    // A proxy's own error page.
  }
  if (status === 401) {
    detail = sessionStorage.getItem(KEY)
      ? "That key is not known here."
      : "This gateway needs an API key.";
    access.dispatchEvent(new CustomEvent("denied", { detail }));
  }
  return Object.assign(new Error(detail), { status });
}

async function send(path, { method, body, signal } = {}) {
  const response = await fetch(`v1/${path}`, {
    method: method ?? (body ? "POST" : "GET"),
    headers: { ...credentials(), ...(body && { "Content-Type": "application/json" }) },
    body: body && JSON.stringify(body),
    signal,
  }).catch((error) => {
    throw signal?.aborted ? error : failure(0);
  });
  if (!response.ok) throw failure(response.status, await response.text());
  return response;
}

export const call = async (path, options) => (await send(path, options)).json();

/** A job's events. EventSource cannot send a key, so the stream is read here. */
export async function* events(jobId, signal) {
  const response = await send(`jobs/${jobId}/events`, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const blocks = (pending + part.value).split("\n\n");
    pending = blocks.pop();
    for (const block of blocks) {
      const found = block.match(/event: (\w+)\ndata: (.*)/s);
      if (found) yield [found[1], JSON.parse(found[2])];
    }
  }
}

/** fetch reports no progress for an upload. */
export function upload(path, file, name, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `v1/${path}`);
    for (const header of Object.entries(credentials())) request.setRequestHeader(...header);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onloadend = () =>
      request.status === 200
        ? resolve(JSON.parse(request.responseText))
        : reject(failure(request.status, request.responseText));
    const form = new FormData();
    form.append("file", file, name);
    request.send(form);
  });
}
