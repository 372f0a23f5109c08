#include <octomap/OcTree.h>

#include "raptor/cloud_io/cloud_file.h"
#include "raptor/common/tests/scratch.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {
namespace {

TEST(WorldFile, IsReadHoweverItWasSaved) {
  const Scratch scratch;
  const char* const text =
      "\xEF\xBB\xBF# two\r\n\r\nceiling\t2.5\r\nstart 0 0 1 0\r\ncylinder 5 0 1 6\r\nbox 0 5 1 2 4 2 1.5708";
  const World world = loadWorld(scratch.write("w.txt", text), 0, 0);
  EXPECT_EQ(world.ceiling, 2.5);
  EXPECT_NEAR(world.distance({3.5, 0, 1}), 0.5, 1e-9);
  EXPECT_NEAR(world.distance({0, 3.7, 1}), 0.3, 1e-4);
  EXPECT_NEAR(world.distance({0, 0, 0.4}), 0.4, 1e-9);
}

TEST(WorldFile, AFaultNamesItsLine) {
  const Scratch scratch;
  for (const std::string line :
       {"cylinder 1 2 3", "cylinder 1 2 x 4", "cylinder 1 2 -1 4", "tree 1 2", "pole 1 1 1 1 1 1 0.1",
        "pole 0 0 0 1 1 1 0", "goal 1 1 1", "ceiling nan", "mover 0 0 1 1 0.3 2 1", "mover 1 1 1 1 0.3 2 1 0",
        "mover 0 0 1 1 0 2 1 0", "mover 0 0 1 1 0.3 2 -1 0"}) {
    EXPECT_TRUE(mentions(errorOf([&] { loadWorld(scratch.write("w.txt", "goal 0 0 1\n" + line), 0, 0); }),
                         "w.txt:2: "));
  }
}

TEST(WorldFile, APoleRunsBetweenItsEnds) {
  const Scratch scratch;
  const World world = loadWorld(scratch.write("w.txt", "pole 0 0 2 3 0 6 0.1"), 0, 0);
  EXPECT_NEAR(world.distance({1.5, 0.5, 4}), 0.4, 1e-9);
  EXPECT_NEAR(world.distance({3.6, 0, 6.8}), 1, 1e-9);
}

TEST(WorldFile, AMoverWalksToAndFro) {
  const Scratch scratch;
  const World world = loadWorld(scratch.write("w.txt", "mover 0 0 10 0 0.3 2 1.5 3"), 0, 0);
  EXPECT_NEAR(world.distanceToWalkers({3, 1, 1}, 0), 0.7, 1e-9);
  EXPECT_NEAR(world.walkers[0].foot(7 / 1.5).x(), 10 - 1.5 / 2, 1e-9) << "it has to slow before it turns";
  EXPECT_NEAR(world.walkers[0].foot(8).x(), 5, 1e-9);
}

TEST(Crowd, TurnsStopsAndStartsWithinThePromisesLimits) {
  int standing = 0;
  int walking = 0;
  for (const Walker& walker : loadWorld("crowd", 0, 3).walkers) {
    for (double time = 0; time < 200; time += 0.5) {
      const double speed = walker.velocity(time).norm();
      ASSERT_LE(speed, 2.001);
      ASSERT_LE((walker.velocity(time + 0.25) - walker.velocity(time)).norm(), 1.5 * 0.25);
      ++(speed < 0.01 ? standing : walking);
    }
  }
  EXPECT_GT(standing, 200);
  EXPECT_GT(walking, 4 * standing);
}

TEST(Forest, FollowsItsSeedAndDensity) {
  const World forest = loadWorld("forest", 0.3, 5);
  EXPECT_EQ(forest.solids.size(), 216U);
  EXPECT_EQ(forest.solids[9].centre, loadWorld("forest", 0.3, 5).solids[9].centre);
  EXPECT_NE(forest.solids[9].centre, loadWorld("forest", 0.3, 6).solids[9].centre);
}

TEST(CloudFile, DamagedAndHugeFilesAreRefused) {
  const Scratch scratch;
  const auto file = [&](const std::string& count, const std::string& data) {
    return scratch.write("c.pcd", "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH " +
                                      count + "\nHEIGHT 1\nPOINTS " + count + "\nDATA " + data);
  };
  EXPECT_EQ(readCloud(file("2", "ascii\n1 2 3\nnan 0 0\n")), std::vector{Vec3(1, 2, 3)});
  EXPECT_TRUE(mentions(errorOf([&] { readCloud(file("9", "binary\nshort")); }), "cut short"));
  EXPECT_TRUE(mentions(errorOf([&] { readCloud(file("4000000000", "binary\n")); }), "limit"));
  EXPECT_TRUE(mentions(errorOf([&] { readCloud(scratch.write("c.ply", "hello")); }), "not a .ply file"));
}

TEST(CloudFile, TextIsReadHoweverItWasSavedOrItsFaultyLineIsNamed) {
  const Scratch scratch;
  const std::string head =
      "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 2\nHEIGHT 1\nPOINTS 2\nDATA "
      "ascii\n";
  for (const auto& [rows, line] : {std::pair("1 2 3\n1,5 2 3\n", ":11:"),
                                   {"1,2,3\n1,2,3\n", ":10:"},
                                   {"1 2\n1 2 3\n", ":10:"},
                                   {"1 2 3\n1 2 3\n1 2 3\n", ":12:"},
                                   {"1 2 3\n", ":10:"},
                                   {"1 2 3\n1 2 x\n", ":11:"}})
    EXPECT_TRUE(
        mentions(errorOf([&, text = rows] { readCloud(scratch.write("c.pcd", head + text)); }), line));

  const std::vector<Vec3> points{{1, 2, 3}, {-4, 5, 6}};
  EXPECT_EQ(readCloud(scratch.write("c.pcd", "\xEF\xBB\xBF" + head + "1\t2 3\r\n\n-4 5 6\r")), points);
  EXPECT_EQ(
      readCloud(scratch.write("c.ply",
                              "ply\r\nformat ascii 1.0\nelement vertex 2\nproperty int x\nproperty short y\n"
                              "property uchar z\nend_header\n1 2 3\r\n-4 5 6")),
      points);
}

TEST(CloudFile, FacesAreSurfacesWhateverTheTypesOfTheirList) {
  const Scratch scratch;
  const auto file = [&](const std::string& format, const std::string& list, const std::string& data) {
    return scratch.write("c.ply",
                         "ply\nformat " + format +
                             " 1.0\nelement vertex 3\nproperty uchar x\nproperty uchar y\nproperty uchar "
                             "z\nelement face 1\nproperty list " +
                             list + "\nend_header\n" + data);
  };
  const std::string text = "0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n";
  const size_t count = readCloud(file("ascii", "uchar int vertex_indices", text)).size();
  EXPECT_GT(count, 200U);
  for (const char* list : {"ushort int vertex_indices", "uchar uint vertex_index", "int short vertex_indices",
                           "int8 uint8 vertex_indices"})
    EXPECT_EQ(readCloud(file("ascii", list, text)).size(), count) << list;
  const std::string bytes{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 3, 0, 0, 0, 1, 0, 2};
  EXPECT_EQ(readCloud(file("binary_big_endian", "short ushort vertex_indices", bytes)).size(), count);
  EXPECT_NE(errorOf([&] { readCloud(file("ascii", "uchar int corners", text)); }), "");
}

TEST(CloudFile, AnOctoMapGivesItsOccupiedVoxels) {
  const Scratch scratch;
  octomap::OcTree tree(0.1);
  for (int i = 0; i < 64; ++i) {  // a block, which the tree prunes to one leaf
    const Vec3 centre = 0.1 * (Eigen::Vector3i(i % 4, i / 4 % 4, i / 16).cast<double>().array() + 0.5);
    tree.updateNode(centre.x(), centre.y(), centre.z(), true);
  }
  tree.updateNode(2.05, 0.05, 0.05, false);
  ASSERT_TRUE(tree.writeBinary(scratch.path("map.bt")));
  const std::vector<Vec3> points = readCloud(scratch.path("map.bt"));
  EXPECT_EQ(points.size(), 64U - 8);
  for (const Vec3& point : points)
    ASSERT_NEAR((point - Vec3::Constant(0.2)).lpNorm<Eigen::Infinity>(), 0.15, 1e-6);
  EXPECT_FALSE(loadWorld(scratch.path("map.bt"), 0, 1).cloud.empty());
  EXPECT_TRUE(mentions(errorOf([&] { readCloud(scratch.write("bad.bt", "hello")); }), "damaged"));
}

TEST(CloudFile, ReadsWhatOtherProgramsWrite) {
  const std::string folder = publicData("cloud_formats/");
  if (folder.empty()) GTEST_SKIP() << "needs the data set cloud_formats; set RAPTOR_DATA";
  const std::vector<std::tuple<std::string, size_t, Vec3>> files{
      {"bunny.pcd", 397, {-0.02908, 0.10265, 0.02730}},
      {"bun0.pcd", 397, {-0.02908, 0.10265, 0.02730}},
      {"lamppost.pcd", 1771, {-10.10416, 0.07400, -2.14475}},
      {"curve_close.pcd", 110, {0.46818, 0.5, 0}},
      {"colored_cloud.pcd", 1000, {-0.21851, -0.51378, 1.21010}},
      {"office1_keypoints.pcd", 1318, {0.30965, -1.06047, 0.21457}},
      {"car6.pcd", 10031, {-37.39373, -64.56174, -6.29599}},
      {"milk_color.pcd", 13704, {-0.05621, -0.13675, 0.77423}},
      {"office1.pcd", 254456, {-0.18206, -0.12017, 4.01020}}};
  for (const auto& [name, count, centroid] : files) {
    const std::vector<Vec3> points = readCloud(folder + name);
    Vec3 sum = Vec3::Zero();
    for (const Vec3& point : points) sum += point;
    EXPECT_EQ(points.size(), count) << name;
    EXPECT_LT((sum / count - centroid).norm(), 2e-5) << name;
  }
  const std::vector<Vec3> cube = readCloud(folder + "cube.ply");  // 24 corners, and faces 2 m wide
  EXPECT_EQ(cube.size(), 24U + 41 * 41 * 41 - 39 * 39 * 39);
  for (const Vec3& point : cube) ASSERT_NEAR(point.lpNorm<Eigen::Infinity>(), 1, 1e-6);
}

}  // namespace
}  // namespace raptor
