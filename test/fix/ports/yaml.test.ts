import t from "tap";
import { leavesForReview, mends } from "./old-program.js";

const READER = String.raw`#include <map>
#include <sstream>
#include <yaml-cpp/yaml.h>
#include "show.h"

struct Wheel { int id; double radius; };
void operator>>(const YAML::Node& node, Wheel& wheel) {
  node["id"] >> wheel.id;
  node["radius"] >> wheel.radius;
}
bool has(const YAML::Node& node, const char* key) { return node.FindValue(key); }

int main() {
  std::istringstream text("name: cart\ngains: [0.5, 2]\nwheels: [{id: 1, radius: 0.25}, {id: 2, radius: 3}]\n"
                          "spares: {left: {id: 7, radius: 1}}\nlimits: {speed: 9}\nseats: 4\n");
  YAML::Parser parser(text);
  YAML::Node doc;
  parser.GetNextDocument(doc);

  std::vector<double> gains;
  std::vector<Wheel> wheels;
  std::map<std::string, Wheel> spares;
  doc["gains"] >> gains;
  doc["wheels"] >> wheels;
  doc["spares"] >> spares;
  show(gains[0] << " " << wheels[1].radius << " " << spares["left"].id); // prints: 0.5 3 7

  std::string name = "none", colour = "none";
  if (const YAML::Node* found = doc.FindValue("name")) *found >> name;
  const YAML::Node* later = NULL;
  later = doc.FindValue("colour");
  if (later) *later >> colour;
  show(name << " " << colour << " " << has(doc, "seats") << has(doc["name"], "x")); // prints: cart none 10

  for (YAML::Iterator it = doc["limits"].begin(); it != doc["limits"].end(); ++it) {
    std::string key;
    it.first() >> key; // review: no longer sorted
    const YAML::Node& value = it.second();
    show(key << " " << value.to<int>()); // prints: speed 9
  }

  int seats = 0;
  bool isNumber = doc["name"].Read(seats);
  doc["seats"].Read(seats);
  int implied = doc["seats"];
  show(isNumber << " " << seats << " " << implied << " " << (doc["name"] == "cart")); // prints: 0 4 4 1
  show((doc["gains"].GetType() == YAML::CT_SEQUENCE) << " " << doc["seats"].GetMark().line); // prints: 1 5
}
`;

for (const compiler of ["g++", "clang++"]) {
  t.test(`a reader for yaml-cpp 0.3 gets the same values, with ${compiler}`, async (t) => {
    const source = await mends(t, { source: READER, links: "yaml-cpp", compiler });
    t.match(source, "  YAML::Node doc;\n  doc = YAML::Load(text);\n");
  });
}

t.test("several documents are read in turn, and the package's handlers still catch", async (t) => {
  const source = String.raw`#include <sstream>
#include <yaml-cpp/yaml.h>
#include "show.h"

int main() {
  std::istringstream text("n: 1\n---\nn: 20\n---\nn: many\n---\nm: 0\n");
  YAML::Parser parser(text);
  YAML::Node doc;
  int sum = 0, invalid = 0, absent = 0;
  while (parser.GetNextDocument(doc)) {
    try {
      int n;
      doc["n"] >> n;
      sum += n;
    } catch (YAML::InvalidScalar&) {
      invalid++;
    } catch (YAML::KeyNotFound&) {
      absent++;
    }
  }
  show(sum << " " << invalid << " " << absent); // prints: 21 1 1
}
`;
  await mends(t, { source, links: "yaml-cpp" });
});

t.test("a node that must outlive its statement, or has no one type, is left to a person", async (t) => {
  const source = `#include <yaml-cpp/yaml.h>
const YAML::Node* part(const YAML::Node& node) { return node.FindValue("part"); } // review: cannot outlive
void copy(const YAML::Node& node) { node.Clone(); } // review: not an auto_ptr
template <class T> T get(const YAML::Node& node) { T value = node["n"]; return value; } // review: call as<T>()
int whole(const YAML::Node& node) { return get<int>(node); }
`;
  await leavesForReview(t, { source });
});
