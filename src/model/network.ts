// The way to a model service. Node's own fetch ignores the proxy settings, and gives up after five minutes.
import { errorCode, errorText } from "../runtime/failure.ts";
import { ModelError } from "./client.ts";
import { unreachable } from "./errors.ts";

export type Fetch = (url: string, request: RequestInit) => Promise<Response>;

const LOOPBACK = /^((.*\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$/;
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED/;
/** Our own time limit is the only one. */
const NO_TIME_LIMITS = { headersTimeout: 0, bodyTimeout: 0 };

/** Like curl, this takes a proxy with no scheme. Its value is never shown, as it may hold a password. */
function proxyIn(variable: string): string {
  const value = process.env[variable.toLowerCase()] || process.env[variable] || "";
  const address = value === "" || value.includes("://") ? value : `http://${value}`;
  if (address === "" || (URL.canParse(address) && /^https?:/i.test(address))) return address;
  throw new ModelError(
    `${variable} is not the address of an HTTP proxy.`,
    "Write it like http://proxy.example.com:8080.",
  );
}

function rootCause(error: unknown): unknown {
  const deeper = error instanceof AggregateError ? error.errors[0] : error instanceof Error ? error.cause : undefined;
  return deeper === undefined ? error : rootCause(deeper);
}

function explain(error: unknown, baseUrl: string, mayBeProxied: boolean): ModelError {
  const cause = rootCause(error);
  const [code, output] = [String(errorCode(cause) ?? ""), errorText(cause)];
  const { origin } = new URL(baseUrl);
  if (UNTRUSTED.test(code)) {
    const hint =
      "If your network inspects TLS, save its root certificate as a PEM file and set NODE_EXTRA_CA_CERTS to that file.";
    return new ModelError(`The certificate of ${origin} is not trusted.`, hint, { output });
  }
  if (code.includes("CERT"))
    return new ModelError(`The certificate of ${origin} is not valid.`, "Check the address and your clock.", {
      output,
    });
  const refusal = /Proxy response \((4\d\d)\)|Proxy Authentication Required \((407)\)/.exec(output);
  if (refusal) {
    const hint = "If it wants a login, write HTTPS_PROXY like http://user:password@proxy:8080. NO_PROXY goes round it.";
    return new ModelError(`The proxy refused the connection to ${origin} (HTTP ${refusal[1] ?? refusal[2]}).`, hint);
  }
  return unreachable(
    baseUrl,
    output,
    mayBeProxied ? "Check the address, and HTTPS_PROXY, HTTP_PROXY and NO_PROXY." : undefined,
  );
}

/** It reads the whole reply, and throws a `ModelError` that names the cause of any failed connection. */
export async function fetchFor(baseUrl: string): Promise<Fetch> {
  // It is CommonJS, so once bundled it has only a default export.
  const undici = (await import("undici")).default;
  const { hostname, protocol } = new URL(baseUrl);
  const proxy = LOOPBACK.test(hostname)
    ? ""
    : (protocol === "https:" && proxyIn("HTTPS_PROXY")) || proxyIn("HTTP_PROXY");
  const dispatcher = new undici.EnvHttpProxyAgent({
    httpProxy: proxy,
    httpsProxy: proxy,
    proxyTunnel: false,
    ...NO_TIME_LIMITS,
  });
  return async (url, { method, headers, body, signal }) => {
    try {
      const request = { method, headers: [...new Headers(headers)], body: String(body), signal, dispatcher };
      const response = await undici.fetch(url, request);
      const { status, statusText } = response;
      return new Response((await response.text()) || null, { status, statusText, headers: [...response.headers] });
    } catch (error) {
      throw explain(error, baseUrl, proxy !== "");
    }
  };
}
