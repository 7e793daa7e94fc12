import { createHash } from "node:crypto";
import { fail, type Place } from "../system/diagnostic.js";
import { builtinTypes, fieldMessages, type Field, type Message, type Service, type Source } from "./definition.js";
import { checkTypeName, parseMessage, splitSections } from "./parse.js";
import { explainMissing, findSource, splitType, type Kind, type Locate } from "./definition-files.js";

const MAX_NESTING = 100;

export interface CatalogOptions {
  /** Names of packages in which to look for a near match to an unknown type. */
  readonly packages?: Iterable<string>;
  /** Messages, by type, that take the place of what `locate` would lead to. */
  readonly messages?: ReadonlyMap<string, Source>;
}

/** Where a type is named, and the types whose fields lead there, outermost first. */
interface Use extends Partial<Place> {
  readonly within: readonly string[];
  /** The package of the file that names it. */
  readonly from?: string;
}

/** Finds, parses and links definitions, reading each message once. Failures are diagnostics. */
export class MessageCatalog {
  private readonly messages = new Map<string, Message>();
  private readonly packages: readonly string[];

  constructor(
    private readonly locate: Locate,
    private readonly options: CatalogOptions = {},
  ) {
    this.packages = [...(options.packages ?? [])];
  }

  /** The message `package/Name`. */
  message(type: string): Message {
    return this.resolve(type, { within: [] });
  }

  /** The service `package/Name`, from its package unless `source` is given. */
  service(type: string, source: Source = this.find(type, "srv", { within: [] })): Service {
    const { pkg, name } = splitType(type);
    checkTypeName(name, source.file);
    // Like ROS's own tools, this takes all that follows the first line of dashes as the response.
    const [first = source, ...rest] = splitSections(source);
    const second = {
      file: source.file,
      text: rest.map(({ text }) => text).join(""),
      lines: rest.flatMap(({ lines }) => lines),
    };
    const request = this.link(`${type}Request`, first, []);
    const response = this.link(`${type}Response`, second, []);
    const embedded = embeddedIn(request, response);
    const md5 = md5Of(canonicalText(request) + canonicalText(response));
    const fullText = fullTextOf(source.text, embedded);
    return { type, pkg, name, file: source.file, md5, fullText, embedded, request, response };
  }

  private resolve(type: string, use: Use): Message {
    const known = this.messages.get(type);
    if (known !== undefined) return known;
    if (use.within.includes(type)) {
      const chain = [...use.within.slice(use.within.indexOf(type)), type].join(" -> ");
      fail(`${type} is recursive: ${chain}`, {
        ...use,
        hint: "a message cannot contain itself, even in an array; refer to the other item by an index or a name",
      });
    }
    if (use.within.length > MAX_NESTING) {
      fail(`messages are nested more than ${MAX_NESTING} deep`, { ...use, hint: "flatten some of them" });
    }
    const source = this.options.messages?.get(type) ?? this.find(type, "msg", use);
    checkTypeName(splitType(type).name, source.file);
    const message = this.link(type, source, [...use.within, type]);
    this.messages.set(type, message);
    return message;
  }

  private find(type: string, kind: Kind, use: Use): Source {
    if (!/^[^/]+\/[^/]+$/.test(type)) {
      fail(`"${type}" is not the name of a type`, { hint: "write package/Name, such as std_msgs/String" });
    }
    const source = findSource(type, kind, this.locate);
    if (source !== undefined) return source;
    const search = { locate: this.locate, packages: this.packages, from: use.from };
    const { message, hint } = explainMissing(type, kind, search);
    return fail(message, { ...use, hint });
  }

  private link(type: string, source: Source, within: readonly string[]): Message {
    const { file, text } = source;
    const { pkg, name } = splitType(type);
    const { constants, fields: declared } = parseMessage(source, pkg);
    const fields = declared.map((field): Field => {
      if (builtinTypes.includes(field.type)) return field;
      return { ...field, message: this.resolve(field.type, { file, line: field.line, within, from: pkg }) };
    });
    const embedded = embeddedIn({ fields });
    const md5 = md5Of(canonicalText({ constants, fields }));
    return { type, pkg, name, file, text, constants, fields, md5, embedded, fullText: fullTextOf(text, embedded) };
  }
}

function embeddedIn(...messages: readonly Pick<Message, "fields">[]): Message[] {
  return [...new Set(fieldMessages(...messages).flatMap((message) => [message, ...message.embedded]))];
}

/** What the MD5 covers: constants first, no comments, and an embedded message's own MD5 in place of its type. */
function canonicalText({ constants, fields }: Pick<Message, "constants" | "fields">): string {
  return [
    ...constants.map(({ type, name, text }) => `${type} ${name}=${text}`),
    ...fields.map(({ type, brackets, name, message }) => `${message?.md5 ?? type + brackets} ${name}`),
  ].join("\n");
}

function md5Of(text: string): string {
  return createHash("md5").update(text).digest("hex");
}

function fullTextOf(text: string, embedded: readonly Message[]): string {
  return [text, ...embedded.map((each) => `${"=".repeat(80)}\nMSG: ${each.type}\n${each.text}`)].join("\n");
}
