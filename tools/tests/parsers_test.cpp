#include "raptor/tools/fuzz/parsers.h"

#include "raptor/common/tests/scratch.h"

namespace raptor {
namespace {

TEST(Parsers, AMountThatIsNoRotationIsDropped) {
  Planner planner{Settings()};
  planner.addOdometry({});
  planner.addDepth(
      {0, {8, 8, 8, 8, 4, 4}, {1e200 * Mat3::Ones(), Vec3::Zero()}, std::vector<uint16_t>(64, 1000)});
  EXPECT_TRUE(mentions(planner.status().fault, "mount is not usable"));
}

TEST(Parsers, TakeTheirSeedsAndSurviveEveryCutAndSomeNoise) {
  const Scratch scratch;
  Random random(1);
  for (const std::string& seed : parserSeeds()) {
    EXPECT_TRUE(parseAnything(seed, scratch.path("input"))) << seed;
    for (size_t size = 1; size < seed.size(); ++size) {
      std::string noisy = seed;
      noisy[size] = static_cast<char>(random.next());
      EXPECT_NO_THROW(parseAnything(seed.substr(0, size), scratch.path("input")));
      EXPECT_NO_THROW(parseAnything(noisy, scratch.path("input")));
    }
  }
}

}  // namespace
}  // namespace raptor
