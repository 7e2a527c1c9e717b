// The host's list of the servers that Pumzi may reach. With none, the site reaches no other origin.
//
// Entries are parted by commas or line ends:
//   fhir BASE_URL
//   redcap API_URL
//   smart BASE_URL CLIENT_ID [SIGN_IN_ORIGIN ...]

const SETTING = "PUMZI_SERVERS";
const PROTOCOLS = ["fhir", "redcap", "smart"];
const LOOPBACK = ["localhost", "127.0.0.1"];

/** @typedef {{ protocol: string, url: string, client_id: string, origins: string[] }} Server As `pumzi-send` reads it. */

/**
 * @param {string} [setting]
 * @returns {Server[]}
 * @throws If an entry is wrong, saying which and why.
 */
export function readServers(setting = process.env[SETTING] ?? "") {
  /** @type {Server[]} */
  const servers = [];
  const entries = setting.split(/[,\n]/).filter((entry) => entry.trim());
  for (const [index, entry] of entries.entries()) {
    try {
      const server = readEntry(entry);
      const name = (/** @type {Server} */ { protocol, url }) => protocol + url.replace(/\/+$/, "");
      if (servers.map(name).includes(name(server))) throw new Error("this server is listed twice");
      servers.push(server);
    } catch (error) {
      // The entry is not quoted, since a wrong one may hold a password or a token, and build logs are often public.
      throw new Error(`${SETTING}, entry ${index + 1}: ${/** @type {Error} */ (error).message}`);
    }
  }
  return servers;
}

/**
 * Lets a page reach these servers, and tells it of them.
 * @param {string} html
 * @param {Server[]} servers
 * @param {string[]} [sender] The addresses of the sending page's script and program, for another page to load.
 * @returns {string}
 */
export function withServers(html, servers, sender) {
  if (servers.length === 0) return html;
  const origins = [...new Set(servers.flatMap((server) => server.origins))].join(" ");
  const list = JSON.stringify(servers).replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const attributes = ` data-servers="${list}"${sender ? ` data-sender="${sender.join(" ")}"` : ""}`;
  return html
    .replace("connect-src 'self'", (directive) => `${directive} ${origins}`)
    .replace("<html", (tag) => tag + attributes);
}

/**
 * @param {string} entry
 * @returns {Server}
 */
function readEntry(entry) {
  const [protocol, address = "", ...rest] = entry.trim().split(/\s+/);
  if (!PROTOCOLS.includes(protocol)) throw new Error(`it must start with one of: ${PROTOCOLS.join(", ")}`);
  const url = readAddress(address);
  if (protocol !== "smart" && rest.length > 0)
    throw new Error("only an address may follow. A token is entered on the phone, and a comma parts entries");
  const [clientId = "", ...signIn] = rest;
  if (protocol === "smart" && !clientId) throw new Error("a client id must follow the address");
  const others = signIn.map(readAddress);
  if (others.some((other) => other.pathname !== "/")) throw new Error("a sign-in origin must have no path");
  // REDCap's host redirects `/api` to `/api/`, and no redirect is followed.
  const path = protocol === "redcap" ? url.pathname.replace(/\/api$/, "/api/") : url.pathname;
  const origins = [url, ...others].map(({ origin }) => origin);
  return { protocol, url: url.origin + (path === "/" ? "" : path), client_id: clientId, origins };
}

/**
 * @param {string} address
 * @returns {URL}
 */
function readAddress(address) {
  if (!/^\w+:\/\//.test(address) || !URL.canParse(address))
    throw new Error("a whole address is needed, such as https://fhir.example.org/r4");
  const url = new URL(address);
  if (url.protocol !== "https:" && !(url.protocol === "http:" && LOOPBACK.includes(url.hostname)))
    throw new Error(`the address must be https, unless its host is ${LOOPBACK.join(" or ")}`);
  if (url.username || url.password) throw new Error("the address must hold no user name or password");
  if (/[?#]/.test(address)) throw new Error("the address must have no query or fragment");
  // Anything else would widen the security policy, or mean nothing in it.
  if (!/^[a-z0-9-]+(\.[a-z0-9-]+)*$/.test(url.hostname))
    throw new Error("the host must be a plain name or IPv4 address, with no wildcard");
  return url;
}
