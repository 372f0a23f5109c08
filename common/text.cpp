#include "raptor/common/text.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>

#include "raptor/common/input_error.h"

namespace raptor {
namespace {

constexpr size_t kMaxTextBytes = size_t{64} << 20;

bool startsWith(const std::string& text, const char* prefix) { return text.rfind(prefix, 0) == 0; }

std::string fromUtf16(const std::string& bytes, bool big_endian) {
  std::string text;
  for (size_t i = 2; i + 1 < bytes.size(); i += 2) {
    const unsigned high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const unsigned unit = high << 8 | static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    if (unit < 0x80) {
      text += static_cast<char>(unit);
      continue;
    }
    if (unit >= 0x800) text += static_cast<char>(0xE0 | unit >> 12);
    text += static_cast<char>(unit < 0x800 ? 0xC0 | unit >> 6 : 0x80 | (unit >> 6 & 0x3F));
    text += static_cast<char>(0x80 | (unit & 0x3F));
  }
  return text;
}

std::string replaced(const std::string& text, const std::string& from, const std::string& to) {
  std::string result;
  size_t done = 0;
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  return result.append(text, done);
}

}  // namespace

void requireFile(const std::string& path, size_t max_bytes) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) throw InputError(path + ": is a folder, not a file");
  const auto size = std::filesystem::file_size(path, error);
  if (error) throw InputError(path + ": " + error.message());
  if (!std::ifstream(path)) throw InputError(path + ": " + std::strerror(errno));
  if (size == 0) throw InputError(path + ": the file is empty");
  if (size > max_bytes) {
    throw InputError(path + ": larger than the limit of " + std::to_string(max_bytes >> 20) + " MiB");
  }
}

std::string readText(const std::string& path) {
  requireFile(path, kMaxTextBytes);
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return decodeText(bytes.str(), path);
}

std::string decodeText(std::string text, const std::string& path) {
  if (startsWith(text, "\xFF\xFE") || startsWith(text, "\xFE\xFF")) text = fromUtf16(text, text[0] == '\xFE');
  if (startsWith(text, "\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.find('\0') != std::string::npos) throw InputError(path + ": not a text file; save it as UTF-8");
  return replaced(replaced(replaced(text, "\r\n", "\n"), "\r", "\n"), "\xC2\xA0", " ");
}

void checkOutputPath(const std::string& path, const std::string& extension) {
  const std::filesystem::path file(path);
  if (file.extension() != extension) throw InputError(quote(path) + " must end in " + extension);
  if (file.has_parent_path() && !std::filesystem::is_directory(file.parent_path())) {
    throw InputError("cannot write " + path + ": its folder does not exist");
  }
}

std::string unusedPath(const std::string& path) {
  const std::filesystem::path given(path);
  std::filesystem::path free = given;
  std::error_code error;
  for (int number = 1; std::filesystem::exists(std::filesystem::symlink_status(free, error)); ++number)
    free.replace_filename(given.stem().string() + "." + std::to_string(number) + given.extension().string());
  return free;
}

void writeFile(const std::string& path, const std::string& content) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  const bool in_place = std::filesystem::is_other(path, error);  // a device or a pipe
  std::filesystem::path target = path;
  for (int i = 0; i < kMostLinks && std::filesystem::is_symlink(target, error); ++i)
    target = target.parent_path() / std::filesystem::read_symlink(target, error);
  const std::string draft = in_place ? path : target.string() + ".part";
  FILE* const file = std::fopen(draft.c_str(), "wb");
  const bool is_written = file != nullptr &&
                          std::fwrite(content.data(), 1, content.size(), file) == content.size() &&
                          std::fflush(file) == 0 && (in_place || ::fsync(::fileno(file)) == 0);
  error = is_written ? std::error_code() : std::error_code(errno, std::generic_category());
  if (file != nullptr) std::fclose(file);
  if (!error && !in_place) std::filesystem::rename(draft, target, error);
  if (!error) return;
  const std::string cause = error.message();
  if (!in_place) std::filesystem::remove(draft, error);
  throw InputError("cannot write " + path + ": " + cause);
}

void TextRow::expect(size_t count, const std::string& form) const {
  if (words.size() != count) {
    throw InputError(place + ": expected '" + form + "', but found " + std::to_string(words.size()) +
                     (words.size() == 1 ? " word" : " words"));
  }
}

double TextRow::number(size_t index) const {
  const auto value = parseNumber(words.at(index));
  if (!value || !std::isfinite(*value))
    throw InputError(place + ": " + quote(words[index]) + " is not a number");
  return *value;
}

TextRow parseRow(std::string place, std::string line) {
  TextRow row{std::move(place), {}};
  std::replace(line.begin(), line.end(), ',', ' ');
  std::istringstream words(line.substr(0, line.find('#')));
  for (std::string word; words >> word;) row.words.push_back(word);
  return row;
}

std::vector<TextRow> readRows(const std::string& path, size_t most) {
  std::istringstream text(readText(path));
  std::vector<TextRow> rows;
  int number = 0;
  for (std::string line; std::getline(text, line);) {
    TextRow row = parseRow(path + ":" + std::to_string(++number), line);
    if (!row.words.empty()) rows.push_back(std::move(row));
    if (rows.size() > most)
      throw InputError(rows.back().place + ": more than the limit of " + std::to_string(most) + " items");
  }
  return rows;
}

std::optional<double> parseNumber(const std::string& word) {
  if (word == "inf" || word == ".inf") return kInfinity;
  if (word == "-inf" || word == "-.inf") return -kInfinity;
  std::istringstream in(word);
  in.imbue(std::locale::classic());
  double value = 0;
  if (!(in >> value) || !(in >> std::ws).eof()) return std::nullopt;
  return value;
}

std::string quote(const std::string& text) {
  constexpr size_t kLongest = 60;
  std::string shown = text.substr(0, kLongest);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + shown + (text.size() > kLongest ? "...'" : "'");
}

std::string commonest(const std::map<std::string, int>& counts) {
  return std::max_element(counts.begin(), counts.end(),
                          [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

std::string exactText(double number) {
  for (int digits = 10;; ++digits) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::setprecision(digits) << number;
    if (digits == 17 || parseNumber(text.str()) == number) return text.str();
  }
}

std::string decimals(double number, int places) {
  const double scale = std::pow(10, places);
  std::ostringstream text;
  text << std::fixed << std::setprecision(places) << std::round(number * scale) / scale + 0.0;  // and not -0
  return text.str();
}

std::string toText(double number) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << number;
  return text.str();
}

std::string toText(const Vec3& point) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(10);
  for (int axis = 0; axis < 3; ++axis)
    text << (axis == 0 ? "(" : ", ") << std::round(point[axis] * 100) / 100 + 0.0;
  return text.str() + ")";
}

}  // namespace raptor
