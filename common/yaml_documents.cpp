#include "raptor/common/yaml_documents.h"

#include <sstream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

/// YAML forbids tabs in indentation, but editors write them.
std::string withoutTabs(const std::string& text) {
  std::string result;
  for (const char c : text) result.append(c == '\t' ? 4 : 1, c == '\t' ? ' ' : c);
  return result;
}

}  // namespace

/// Each is parsed apart, with blank lines in place of those before it so that its own keep their numbers.
/// yaml-cpp's LoadAll() would find empty ones without end after a stray comma.
std::vector<YAML::Node> parseDocuments(const std::string& text, const std::string& name) {
  constexpr size_t kMostDocuments = 100;
  std::vector<std::string> texts(1);
  std::istringstream lines(withoutTabs(text));
  size_t number = 0;
  for (std::string line; std::getline(lines, line); ++number) {
    const auto is = [&](const char* mark) { return (line + " ").rfind(mark, 0) == 0; };
    if (is("--- ") || is("... ")) texts.emplace_back(number, '\n');
    if (texts.size() > kMostDocuments) throw InputError(name + ": more than 100 YAML documents");
    texts.back() += (is("... ") || is("%") ? "" : line) + "\n";
  }
  try {
    std::vector<YAML::Node> documents;
    for (const std::string& part : texts) documents.push_back(YAML::Load(part));
    return documents;
  } catch (const YAML::Exception& error) {
    throw InputError(name + ":" + std::to_string(error.mark.line + 1) + ": not YAML: " + quote(error.msg) +
                     (text.find('\t') == std::string::npos ? "" : "; try spaces in place of its tabs"));
  }
}

}  // namespace raptor
