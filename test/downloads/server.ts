import { createHash } from "node:crypto";
import { once } from "node:events";
import http from "node:http";

export const md5 = (content) => createHash("md5").update(content).digest("hex");

/** A loopback server. A route is its content, or a function of the response and the number of earlier requests. */
export async function serve(t, routes, create = http.createServer) {
  const requests = [];
  const server = create((request, response) => {
    const earlier = requests.filter(({ url }) => url === request.url).length;
    requests.push(request);
    const route = routes[request.url];
    if (typeof route === "function") route(response, earlier);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => {
    server.close();
    server.closeAllConnections();
  });
  const { port } = server.address();
  return { server, port, url: `http://127.0.0.1:${port}`, requests };
}

/** Promises the whole content, and sends half. */
export function sendHalf(response, content, then) {
  response.writeHead(200, { "content-length": content.length }).write(content.slice(0, content.length / 2), then);
}
