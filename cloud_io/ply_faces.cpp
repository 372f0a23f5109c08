#include "raptor/cloud_io/ply_faces.h"

#include <pcl/io/ply/ply_parser.h>

#include <boost/mpl/for_each.hpp>
#include <fstream>
#include <sstream>

#include "raptor/common/text.h"

namespace raptor {

std::optional<std::vector<std::vector<size_t>>> readPlyFaces(const std::string& path) {
  using Parser = pcl::io::ply::ply_parser;
  std::vector<std::vector<size_t>> faces;
  Parser::list_property_definition_callbacks_type lists;
  boost::mpl::for_each<Parser::size_types>([&](auto count) {
    boost::mpl::for_each<Parser::scalar_types>([&](auto index) {
      using Count = decltype(count);
      using Index = decltype(index);
      using Callbacks =
          typename Parser::list_property_definition_callback_type<Count, Index>::type::result_type;
      lists.get<Count, Index>() = [&faces](const std::string& element, const std::string& name) {
        if (element != "face" || name.rfind("vertex_ind", 0) != 0) return Callbacks();
        return Callbacks([&faces](Count /*corners*/) { faces.emplace_back(); },
                         [&faces](Index corner) { faces.back().push_back(static_cast<int64_t>(corner)); },
                         [] {});
      };
    });
  });

  size_t stated = 0;
  Parser parser;
  parser.element_definition_callback([&](const std::string& element, size_t count) {
    if (element == "face" || element == "tristrips") stated += count;
    return Parser::element_callbacks_type();
  });
  parser.list_property_definition_callbacks(lists);
  if (!parser.parse(path) || faces.size() != stated) return std::nullopt;
  return faces;
}

std::optional<std::string> withUnsignedCounts(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::ostringstream bytes;
  bool is_changed = false;
  for (std::string line; line.rfind("end_header", 0) != 0 && std::getline(file, line);
       bytes << line << '\n') {
    const std::vector<std::string> words = parseRow("", line).words;
    if (words.size() != 5 || words[0] != "property" || words[1] != "list" || words[2][0] == 'u') continue;
    line = "property list u" + words[2] + " " + words[3] + " " + words[4];
    is_changed = true;
  }
  if (!is_changed) return std::nullopt;
  bytes << file.rdbuf();
  return bytes.str();
}

}  // namespace raptor
