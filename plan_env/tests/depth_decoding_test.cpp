#include "raptor/plan_env/depth/depth_decoding.h"

#include <png.h>

#include <cstring>

#include "raptor/common/sensors.h"
#include "raptor/common/tests/scratch.h"

namespace raptor {
namespace {

constexpr uint32_t kWidth = 9;
constexpr uint32_t kHeight = 4;

std::vector<uint16_t> ramp() {
  std::vector<uint16_t> depths;
  for (uint32_t i = 0; i < kWidth * kHeight; ++i)
    depths.push_back(i % 7 < 2 ? 0 : 4000 - 97 * i + 600 * (i % 3));
  return depths;
}

template <class Number>
std::string packed(Number number, bool big_endian = false) {
  std::string bytes(reinterpret_cast<const char*>(&number), sizeof number);
  return big_endian ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
}

std::string asPng(const std::vector<uint16_t>& values) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = kWidth;
  image.height = kHeight;
  image.format = PNG_FORMAT_LINEAR_Y;
  std::string bytes(1000, '\0');
  size_t size = bytes.size();
  EXPECT_TRUE(png_image_write_to_memory(&image, bytes.data(), &size, 0, values.data(), 0, nullptr));
  return bytes.substr(0, size);
}

std::string asRvl(const std::vector<uint16_t>& values) {
  std::vector<uint32_t> nibbles;
  const auto add = [&](uint32_t value) {
    for (; value > 7; value >>= 3) nibbles.push_back(8 | (value & 7));
    nibbles.push_back(value);
  };
  int previous = 0;
  for (auto at = values.begin(); at != values.end();) {
    const auto first = std::find_if(at, values.end(), [](uint16_t value) { return value != 0; });
    const auto last = std::find(first, values.end(), 0);
    add(first - at);
    add(last - first);
    for (at = first; at != last; previous = *at++)
      add(*at >= previous ? 2 * (*at - previous) : 2 * (previous - *at) - 1);
  }
  nibbles.resize((nibbles.size() + 7) / 8 * 8);
  std::string bytes = packed(kWidth) + packed(kHeight);
  uint32_t word = 0;
  for (size_t i = 0; i < nibbles.size(); ++i) {
    word = word << 4 | nibbles[i];
    if (i % 8 == 7) bytes += packed(word);
  }
  return bytes;
}

TEST(DepthDecoding, EveryRawFormGivesTheSameMillimetres) {
  for (const std::string encoding : {"16UC1", "mono16", "32FC1"}) {
    for (const bool big : {false, true}) {
      for (const size_t padding : {0, 5}) {
        std::string data;
        int count = 0;
        for (const uint16_t depth : ramp()) {
          data += encoding == "32FC1" ? packed(static_cast<float>(depth) / 1000, big) : packed(depth, big);
          if (++count % kWidth == 0) data.append(padding, 'x');
        }
        const auto step = static_cast<uint32_t>(data.size() / kHeight);
        EXPECT_EQ(decodeRaw({kWidth, kHeight, step, encoding, big, data}).millimetres, ramp()) << encoding;
      }
    }
  }
}

TEST(DepthDecoding, CompressedDepthGivesThemToo) {
  const std::string header(12, '\0');
  EXPECT_EQ(decodeCompressedDepth("16UC1; compressedDepth png", header + asPng(ramp())).millimetres, ramp());
  EXPECT_EQ(decodeCompressedDepth("16UC1", header + asPng(ramp())).millimetres, ramp());
  EXPECT_EQ(decodeCompressedDepth("16UC1; compressedDepth rvl", header + asRvl(ramp())).millimetres, ramp());

  const std::vector<uint16_t> inverse(size_t{kWidth} * kHeight, 10100 / 2 - 1009);
  const std::string scaled = packed(0) + packed(10100.F) + packed(-1009.F) + asPng(inverse);
  EXPECT_EQ(decodeCompressedDepth("32FC1; compressedDepth", scaled).millimetres[0], 2000);
}

TEST(DepthDecoding, SpecialValuesKeepTheirMeaning) {
  const std::string data =
      packed(NAN) + packed(INFINITY) + packed(-INFINITY) + packed(10000.F) + packed(-2.F);
  EXPECT_EQ(decodeRaw({5, 1, 20, "32FC1", false, data}).millimetres,
            (std::vector<uint16_t>{DepthFrame::kNoReading, DepthFrame::kOutOfRange, DepthFrame::kTooNear,
                                   DepthFrame::kOutOfRange, DepthFrame::kNoReading}));
}

TEST(DepthDecoding, ShortEmptyAndColourImagesAreNamed) {
  EXPECT_TRUE(mentions(errorOf([] { decodeRaw({640, 480, 1280, "16UC1", false, "short"}); }), "shorter"));
  EXPECT_TRUE(mentions(errorOf([] { decodeRaw({0, 0, 0, "16UC1", false, ""}); }), "empty"));
  EXPECT_TRUE(mentions(errorOf([] { decodeRaw({1, 1, 3, "rgb8", false, "rgb"}); }), "'rgb8'"));
  const std::string rvl = std::string(12, '\0') + asRvl(ramp());
  for (size_t size = 0; size < rvl.size(); ++size) {
    EXPECT_NE(errorOf([&] { decodeCompressedDepth("16UC1; compressedDepth rvl", rvl.substr(0, size)); }), "")
        << size;
  }
  EXPECT_TRUE(mentions(errorOf([] { decodePng(asPng(ramp()).substr(0, 120)); }), "cut short"));
}

}  // namespace
}  // namespace raptor
