const inBothCases = (names: string[]) => names.flatMap((name) => [name, name.toLowerCase()]);

const TO_PROXY = [
  ...inBothCases(["HTTP_PROXY", "HTTPS_PROXY", "WS_PROXY", "WSS_PROXY", "NPM_CONFIG_PROXY", "NPM_CONFIG_HTTPS_PROXY"]),
  ...["YARN_HTTP_PROXY", "YARN_HTTPS_PROXY", "PIP_PROXY", "CARGO_HTTP_PROXY"],
];
const TO_BYPASS = inBothCases(["NO_PROXY", "NPM_CONFIG_NOPROXY"]);
const TO_TRUST = [
  ...["SSL_CERT_FILE", "CURL_CA_BUNDLE", "GIT_SSL_CAINFO", "NODE_EXTRA_CA_CERTS", "REQUESTS_CA_BUNDLE", "PIP_CERT"],
  ...["CARGO_HTTP_CAINFO", ...inBothCases(["NPM_CONFIG_CAFILE"])],
];

/** The environment variables that send a program through the proxy, with no exceptions. */
export function clientVariables(http: string, socks = http, bundle?: string): Record<string, string> {
  const set = (names: string[], value: string) => Object.fromEntries(names.map((name) => [name, value]));
  return {
    ...set(TO_PROXY, http),
    ...set(inBothCases(["ALL_PROXY"]), socks),
    ...set(TO_BYPASS, ""),
    ...(bundle && set(TO_TRUST, bundle)),
    // Node's own fetch ignores the others without it.
    NODE_USE_ENV_PROXY: "1",
  };
}
