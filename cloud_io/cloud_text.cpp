#include "raptor/cloud_io/cloud_text.h"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

struct Header {
  bool is_text = false;
  size_t lines = 0;
  double rows = 0;
  double columns = 0;  ///< 0 if the rows differ
};

Header readHeader(const std::string& path, bool is_ply) {
  constexpr double kMostPoints = 5e7;
  std::string head(size_t{1} << 16, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
  head.erase(std::remove_if(head.begin(), head.end(), [](char c) { return c == 0 || (c & 0x80) != 0; }),
             head.end());
  std::istringstream lines(decodeText(head, path));
  Header header;
  for (std::string line; std::getline(lines, line);) {
    ++header.lines;
    const std::vector<std::string> words = parseRow("", line).words;
    if (words.empty()) continue;
    const std::string& key = words[0];
    const double count = parseNumber(words.back()).value_or(0);
    const bool counts = key == "POINTS" || key == "WIDTH" || key == "HEIGHT" || key == "element";
    if (counts && count > kMostPoints) throw InputError(path + ": more than the limit of 50 million points");
    if (key == "POINTS" || key == "WIDTH") header.rows = count;
    if (key == "HEIGHT") header.rows *= count;
    if (key == "element") header.rows += count;
    if (key == "FIELDS" || key == "COLUMNS") header.columns = static_cast<double>(words.size() - 1);
    for (size_t i = 1; key == "COUNT" && i < words.size(); ++i)
      header.columns += parseNumber(words[i]).value_or(1) - 1;
    if (key == "format" || key == "DATA") header.is_text = words.size() > 1 && words[1] == "ascii";
    if (key == (is_ply ? "end_header" : "DATA")) return header;
  }
  throw InputError(path + ": not a " + (is_ply ? ".ply" : ".pcd") + " file: its header does not end");
}

/// The fault of a row that is not blank, if it has one.
std::optional<std::string> faultOfRow(const std::string& line, double columns) {
  if (line.find(',') != std::string::npos)
    return "has a comma; part numbers by blanks, and use a decimal point";
  double count = 0;
  for (const char* word = line.c_str(); *(word += std::strspn(word, " \t")) != 0; ++count) {
    const size_t size = std::strcspn(word, " \t");
    char* end = nullptr;
    std::strtod(word, &end);
    if (end != word + size) return quote({word, size}) + " is not a number";
    word = end;
  }
  if (columns == 0 || count == columns) return std::nullopt;
  return "expected " + toText(columns) + " numbers, but found " + toText(count);
}

}  // namespace

std::optional<std::string> checkedCloudText(const std::string& path, bool is_ply) {
  const Header header = readHeader(path, is_ply);
  if (!header.is_text) return std::nullopt;
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  std::istringstream lines(decodeText(bytes.str(), path));
  std::string text;
  size_t number = 0;
  double rows = 0;
  const auto fail = [&](const std::string& fault) {
    throw InputError(path + ":" + std::to_string(number) + ": " + fault);
  };
  for (std::string line; std::getline(lines, line);) {
    const bool is_data = ++number > header.lines;
    if (line.find_first_not_of(" \t") == std::string::npos) continue;
    if (const auto fault = is_data ? faultOfRow(line, header.columns) : std::nullopt) fail(*fault);
    if (is_data && ++rows > header.rows)
      fail("a row beyond the " + toText(header.rows) + " that the header states");
    text.append(line).append("\n");
  }
  if (rows < header.rows) fail("cut short: the header states " + toText(header.rows) + " rows");
  return text;
}

}  // namespace raptor
