#include "raptor/ros_io/true_state.h"

#include <gtest/gtest.h>

#include <cstring>

namespace raptor {
namespace {

template <class Number>
void write(wire::Mavlink& message, size_t offset, std::initializer_list<Number> numbers) {
  message.payload.resize(12);
  const size_t size = numbers.size() * sizeof(Number);
  std::memcpy(static_cast<char*>(static_cast<void*>(message.payload.data())) + offset, numbers.begin(), size);
  message.length = std::max(message.length, static_cast<uint8_t>(offset + size));
}

/// At 60 degrees north, nose to the east, and flying north and down. The offsets are MAVLink's.
wire::Mavlink trueState(uint32_t id, int north, int east, int millimetres) {
  const float half = std::sqrt(0.5F);
  const bool is_px4 = id == TrueStateReader::kHilStateQuaternion;
  wire::Mavlink message;
  message.id = id;
  write<float>(message, is_px4 ? 8 : 0, {half, 0, 0, half});
  write<int32_t>(message, is_px4 ? 36 : 84, {600000000 + north, 100000000 + east});
  if (is_px4) {
    write<int32_t>(message, 44, {millimetres});
    write<int16_t>(message, 48, {200, 0, 50});
  } else {
    write<float>(message, 60, {static_cast<float>(millimetres) / 1000});
    write<float>(message, 72, {2, 0, 0.5});
  }
  return message;
}

TEST(TrueState, OfEitherSimulatorComesOutEastNorthAndUpFromTheFirstPlace) {
  for (const uint32_t id : {TrueStateReader::kHilStateQuaternion, TrueStateReader::kSimState}) {
    TrueStateReader reader;
    EXPECT_TRUE(reader.read(trueState(id, 0, 0, 5000))->pose.position.isZero());
    const auto state = reader.read(trueState(id, 900, 360, 6500));
    EXPECT_LT((state->pose.position - Vec3(2, 10, 1.5)).norm(), 0.03) << id;
    EXPECT_TRUE(state->pose.rotation.isIdentity(1e-6));
    EXPECT_TRUE(state->velocity.isApprox(Vec3(0, 2, -0.5)));
  }
}

TEST(TrueState, OtherMessagesAndEmptyOnesAreIgnored) {
  EXPECT_FALSE(TrueStateReader().read(trueState(30, 0, 0, 0)));
  wire::Mavlink empty;
  empty.id = TrueStateReader::kSimState;
  empty.length = 255;
  EXPECT_FALSE(TrueStateReader().read(empty));
}

}  // namespace
}  // namespace raptor
