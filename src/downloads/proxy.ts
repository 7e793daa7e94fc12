/** The proxy that the environment names for a URL, read as curl and wget read it. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): string | undefined {
  const variable = (name: string): string | undefined => env[name] || env[name.toUpperCase()] || undefined;
  const proxy = variable(url.protocol === "https:" ? "https_proxy" : "http_proxy") ?? variable("all_proxy");
  const exceptions = (variable("no_proxy") ?? "").split(/[\s,]+/).filter(Boolean);
  if (proxy === undefined || exceptions.some((entry) => covers(entry, url))) return undefined;
  return proxy.includes("://") ? proxy : `http://${proxy}`;
}

function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const domain = entry.toLowerCase().replace(/^\*?\./, "");
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  const names = [url.hostname, `${url.hostname}:${port}`, url.hostname.replace(/^\[(.*)\]$/, "$1")];
  return names.some((name) => name === domain || name.endsWith(`.${domain}`));
}
