import type { Service } from "../../messages/definition.js";
import { timerMs } from "../../system/action.js";
import { messageOf, RosError } from "../api.js";
import type { MasterClient } from "../master-client.js";
import { Connection, frame } from "../tcpros/connection.js";
import { deserialize } from "../tcpros/deserialize.js";
import { serialize } from "../tcpros/serialize.js";
import { tcpAddress } from "./node-context.js";

const PROBE_SECONDS = 5;
const SHORTEST_PROBE_SECONDS = 0.5;

/** Who is calling, and for how long. */
interface Caller {
  readonly master: MasterClient;
  readonly signal: AbortSignal;
  /** In seconds. */
  readonly timeout?: number;
}

export async function callService(caller: Caller, service: string, type: Service, request: unknown): Promise<unknown> {
  const bytes = frame(serialize(type.request, request));
  return withService(caller, service, async (connection) => {
    await connection.handshake({ callerid: caller.master.callerId, service, type: type.type, md5sum: type.md5 });
    connection.socket.write(bytes);
    const [succeeded] = await connection.read(1);
    const answer = await connection.readFrame();
    if (!succeeded) throw new RosError(answer.toString() || "the provider reported a failure");
    return deserialize(type.response, answer);
  });
}

/** The type of a service, from its provider. Rejects when there is none that answers. */
export function probeService(
  { master, signal, timeout = Infinity }: Caller,
  service: string,
): Promise<string | undefined> {
  const patience = Math.max(Math.min(timeout, PROBE_SECONDS), SHORTEST_PROBE_SECONDS);
  return withService({ master, signal, timeout: patience }, service, async (connection) => {
    const header = await connection.handshake({ callerid: master.callerId, service, md5sum: "*", probe: "1" });
    return header.get("type");
  });
}

async function withService<T>(
  { master, signal, timeout }: Caller,
  service: string,
  talk: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = Connection.open(...tcpAddress(await master.lookupService(service)), signal);
  const giveUp = (): void => void connection.socket.destroy(new Error(`no answer in ${timeout} s`));
  const limit = timeout === undefined ? undefined : setTimeout(giveUp, timerMs(timeout));
  try {
    return await talk(connection);
  } catch (error) {
    throw new RosError(`the call of ${service} failed: ${messageOf(error)}`);
  } finally {
    clearTimeout(limit);
    connection.socket.destroy();
  }
}
