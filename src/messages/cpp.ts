import { structOf } from "./cpp-struct.js";
import { messageTraits, serviceTraits } from "./cpp-traits.js";
import { CONTAINERS } from "./cpp-types.js";
import { fieldMessages, generatedNotice, namespaceOf, type Message, type Service } from "./definition.js";

/** Old code leans on what its message headers included, down to the ROS_INFO that came with ros/assert.h. */
const INCLUDES = `#include <limits>
#include <map>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include <boost/array.hpp>
#include <boost/shared_ptr.hpp>

#include <ros/types.h>
#include <ros/macros.h>
#include <ros/time.h>
#include <ros/serialization.h>
#include <ros/builtin_message_traits.h>
#include <ros/message_operations.h>
#ifdef __has_include
#if __has_include(<ros/assert.h>)
#include <ros/assert.h>
#endif
#endif`;

/** roscpp headers, by their path in the package. */
export function cppFiles(messages: readonly Message[], services: readonly Service[]): [string, string][] {
  return [
    ...messages.map((message): [string, string] => [`msg_gen/cpp/include/${message.type}.h`, messageHeader(message)]),
    ...services.flatMap((service): [string, string][] => [
      [`srv_gen/cpp/include/${service.type}.h`, serviceHeader(service)],
      // rosbuild had one header for a service and catkin has three. Code may include any of them.
      [`srv_gen/cpp/include/${service.request.type}.h`, forwardingHeader(service)],
      [`srv_gen/cpp/include/${service.response.type}.h`, forwardingHeader(service)],
    ]),
  ];
}

function messageHeader(message: Message): string {
  return header(message, includesOf(message), [inPackage(message, structOf(message)), messageTraits(message)]);
}

function serviceHeader(service: Service): string {
  const { name, request, response } = service;
  const struct = `struct ${name}
{
  typedef ${request.name} Request;
  typedef ${response.name} Response;
  typedef Request RequestType;
  typedef Response ResponseType;

  Request request;
  Response response;
};
`;
  return header(
    service,
    ["ros/service_traits.h", ...includesOf(request, response)],
    [
      inPackage(service, [structOf(request), structOf(response), struct].join("\n")),
      messageTraits(request),
      messageTraits(response),
      serviceTraits(service),
    ],
  );
}

function forwardingHeader({ type }: Service): string {
  return `// ${generatedNotice(type)}\n#include <${type}.h>\n`;
}

function includesOf(...messages: readonly Message[]): string[] {
  return fieldMessages(...messages).map(({ type }) => `${type}.h`);
}

function inPackage({ pkg }: Message | Service, content: string): string {
  return `namespace ${namespaceOf(pkg)}\n{\n${content}}\n`;
}

function header(definition: Message | Service, includes: readonly string[], parts: readonly string[]): string {
  // The case is kept, as GPS.msg and Gps.msg are different types.
  const guard = `TSBUILD_${namespaceOf(definition.pkg)}_${"request" in definition ? "SRV" : "MSG"}_${definition.name}_H`;
  return `// ${generatedNotice(definition.type)}
#ifndef ${guard}
#define ${guard}

${INCLUDES}
${includes.map((file) => `#include <${file}>\n`).join("")}
${CONTAINERS}

${parts.join("\n")}
#endif
`;
}
