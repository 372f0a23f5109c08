#include "raptor/tools/suites/pairs_file.h"

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <boost/tokenizer.hpp>
#include <sstream>

#include "raptor/common/input_error.h"

namespace raptor {
namespace {

/// A spreadsheet that parts its cells by semicolons or tabs may write decimal commas.
std::vector<std::string> cellsOf(const std::string& line) {
  const size_t mark = line.find_first_of(";\t");
  if (mark == std::string::npos && line.find(',') == std::string::npos) return parseRow("", line).words;
  const bool by_commas =
      mark == std::string::npos || (line[mark] == '\t' && line.find(",\t") != std::string::npos);
  using Separator = boost::escaped_list_separator<char>;
  std::vector<std::string> cells;
  for (const std::string& cell :
       boost::tokenizer<Separator>(line, Separator('\0', by_commas ? ',' : line[mark], '"')))
    cells.push_back(boost::to_lower_copy(boost::trim_copy(boost::replace_all_copy(cell, ",", "."))));
  return cells;
}

}  // namespace

std::vector<TextRow> readPairs(const std::string& path) {
  const std::vector<std::string> usual{"trial",   "map_id", "start_x", "start_y",
                                       "start_z", "end_x",  "end_y",   "end_z"};
  std::vector<std::string> header = usual;
  std::vector<TextRow> pairs;
  std::istringstream lines(readText(path));
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    const std::string place = path + ":" + std::to_string(++number);
    const std::vector<std::string> names = cellsOf(boost::trim_left_copy_if(line, boost::is_any_of("# ")));
    if (pairs.empty() && std::count(names.begin(), names.end(), "map_id") > 0) {
      header = names;
      continue;
    }
    const TextRow row{place, cellsOf(line.substr(0, line.find('#')))};
    if (std::all_of(row.words.begin(), row.words.end(), [](const std::string& cell) { return cell.empty(); }))
      continue;
    row.expect(header.size(), boost::join(header, ","));
    TextRow& pair = pairs.emplace_back(TextRow{place, {}});
    for (auto name = usual.begin() + 1; name != usual.end(); ++name) {
      if (std::count(header.begin(), header.end(), *name) != 1)
        throw InputError(path + ": needs one column named " + *name);
      pair.words.push_back(row.words[std::find(header.begin(), header.end(), *name) - header.begin()]);
    }
  }
  if (pairs.empty()) throw InputError(path + ": lists no pair");
  return pairs;
}

}  // namespace raptor
