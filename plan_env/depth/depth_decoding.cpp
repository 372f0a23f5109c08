#include "raptor/plan_env/depth/depth_decoding.h"

#include <png.h>

#include <array>
#include <cmath>
#include <cstring>

#include "raptor/common/input_error.h"
#include "raptor/common/sensors.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

DepthImage blankImage(uint32_t width, uint32_t height) {
  constexpr uint32_t kLargestSide = 8192;
  if (width == 0 || height == 0) throw InputError("the depth image is empty");
  if (width > kLargestSide || height > kLargestSide) {
    throw InputError("the depth image is larger than the limit of 8192 pixels a side");
  }
  return {static_cast<int>(width), static_cast<int>(height), std::vector<uint16_t>(size_t{width} * height)};
}

uint16_t fromMetres(float metres) {
  const float millimetres = metres * 1000 + 0.5F;
  if (millimetres >= DepthFrame::kOutOfRange) return DepthFrame::kOutOfRange;
  if (millimetres >= 1) return static_cast<uint16_t>(millimetres);
  return std::isinf(metres) ? DepthFrame::kTooNear : DepthFrame::kNoReading;
}

template <class Number>
Number numberAt(std::string_view bytes, size_t offset) {
  if (offset + sizeof(Number) > bytes.size()) throw InputError("the compressed depth image is cut short");
  Number number{};
  std::memcpy(&number, bytes.data() + offset, sizeof number);
  return number;
}

/// Wilson's RVL (2017): runs of zeros and of differences, as numbers of three bits a nibble.
DepthImage decodeRvl(std::string_view data) {
  DepthImage image = blankImage(numberAt<uint32_t>(data, 0), numberAt<uint32_t>(data, 4));
  size_t nibble = 16;  // past the size
  const auto next = [&] {
    uint32_t value = 0;
    for (int shift = 0; shift < 30; shift += 3, ++nibble) {
      const uint32_t bits = numberAt<uint32_t>(data, nibble / 8 * 4) >> (28 - nibble % 8 * 4);
      value |= (bits & 7) << shift;
      if ((bits & 8) != 0) continue;
      ++nibble;
      return value;
    }
    throw InputError("the compressed depth image is damaged");
  };
  uint16_t depth = 0;
  for (size_t at = 0; at < image.millimetres.size();) {
    at += next();
    const size_t end = at + next();
    if (end > image.millimetres.size()) throw InputError("the compressed depth image is damaged");
    for (; at < end; ++at) {
      const uint32_t zigzag = next();
      image.millimetres[at] = depth += static_cast<uint16_t>((zigzag >> 1) ^ (0 - (zigzag & 1)));
    }
  }
  return image;
}

/// libpng's plain interface; its simplified one would apply a file's gamma to the depths.
class PngReader {
 public:
  explicit PngReader(std::string_view data)
      : data_(data),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, [](png_structp, const char*) {})),
        info_(png_create_info_struct(png_)) {}
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;

  /// libpng leaves by longjmp, so nothing here may need a destructor.
  bool readInto(DepthImage& image) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_read_fn(png_, &data_, feed);
    png_read_info(png_, info_);
    if (png_get_bit_depth(png_, info_) != 16 || png_get_color_type(png_, info_) != PNG_COLOR_TYPE_GRAY) {
      throw InputError("the PNG is not depth: it needs one channel of 16 bits");
    }
    image = blankImage(png_get_image_width(png_, info_), png_get_image_height(png_, info_));
    png_set_swap(png_);
    for (int passes = png_set_interlace_handling(png_); passes > 0; --passes) {
      for (size_t row = 0; row < image.millimetres.size(); row += image.width) {
        png_read_row(png_, reinterpret_cast<png_bytep>(&image.millimetres[row]), nullptr);
      }
    }
    return true;
  }

 private:
  static void fail(png_structp png, const char* /*message*/) { png_longjmp(png, 1); }
  static void feed(png_structp png, png_bytep out, size_t size) {
    auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (size > rest.size()) png_longjmp(png, 1);
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(out), size));
  }

  std::string_view data_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

bool isDepthEncoding(const std::string& encoding) {
  return encoding == "16UC1" || encoding == "mono16" || encoding == "32FC1";
}

DepthImage decodeRaw(const RawImage& raw) {
  if (!isDepthEncoding(raw.encoding)) {
    throw InputError("the image's encoding is " + quote(raw.encoding) + ", not 16UC1, mono16 or 32FC1");
  }
  const bool metres = raw.encoding == "32FC1";
  const size_t row_bytes = size_t{raw.width} * (metres ? 4 : 2);
  if (raw.step < row_bytes || raw.data.size() < size_t{raw.step} * raw.height) {
    throw InputError("the depth image's data is shorter than its size says");
  }
  DepthImage image = blankImage(raw.width, raw.height);
  std::vector<uint32_t> words(metres ? raw.width : 0);
  for (size_t v = 0; v < raw.height; ++v) {
    uint16_t* const row = &image.millimetres[v * raw.width];
    std::memcpy(metres ? static_cast<void*>(words.data()) : row, &raw.data[v * raw.step], row_bytes);
    for (size_t u = 0; u < words.size(); ++u) {
      const uint32_t word = raw.big_endian ? __builtin_bswap32(words[u]) : words[u];
      float depth = 0;
      std::memcpy(&depth, &word, sizeof depth);
      row[u] = fromMetres(depth);
    }
    for (size_t u = 0; raw.big_endian && !metres && u < raw.width; ++u) row[u] = __builtin_bswap16(row[u]);
  }
  return image;
}

DepthImage decodeCompressedDepth(const std::string& format, std::string_view data) {
  constexpr size_t kHeader = 12;
  const std::string encoding = format.substr(0, format.find(';'));
  if (!isDepthEncoding(encoding)) throw InputError("the format " + quote(format) + " is not compressedDepth");
  const auto scale = numberAt<float>(data, 4);
  const auto offset = numberAt<float>(data, 8);
  data.remove_prefix(kHeader);
  DepthImage image = format.find("rvl") == std::string::npos ? decodePng(data) : decodeRvl(data);
  if (encoding == "32FC1") {  // quantised inverse depth
    for (uint16_t& value : image.millimetres) {
      if (value != 0) value = fromMetres(scale / (static_cast<float>(value) - offset));
    }
  }
  return image;
}

DepthImage decodePng(std::string_view data, double units_per_metre) {
  DepthImage image;
  if (!PngReader(data).readInto(image)) throw InputError("the PNG is damaged or cut short");
  if (units_per_metre == 1000) return image;
  for (uint16_t& value : image.millimetres) {
    value = value == 65535 ? DepthFrame::kNoReading : fromMetres(static_cast<float>(value / units_per_metre));
  }
  return image;
}

}  // namespace raptor
