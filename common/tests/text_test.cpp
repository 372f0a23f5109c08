#include "raptor/common/text.h"

#include "raptor/common/path.h"
#include "raptor/common/tests/scratch.h"

namespace raptor {
namespace {

TEST(Text, RowsKeepTheirLineNumbersInAnyEncoding) {
  const Scratch scratch;
  for (const std::string& text :
       {std::string("# c\n\na 1\n"), std::string("\xEF\xBB\xBF# c\r\n\r\n\ta,\t1 # d\r\n"),
        std::string("\xFF\xFE\n\0\n\0a\0 \0"
                    "1\0",
                    12)}) {
    const std::vector<TextRow> rows = readRows(scratch.write("t", text));
    ASSERT_EQ(rows.size(), 1U);
    EXPECT_EQ(rows[0].words, (std::vector<std::string>{"a", "1"}));
    EXPECT_EQ(rows[0].place, scratch.path("t") + ":3");
  }
}

TEST(Text, AFailedWriteLeavesTheOldFile) {
  const Scratch scratch;
  const std::string path = scratch.write("map", "old");
  std::filesystem::create_directory(path + ".part");
  EXPECT_TRUE(mentions(errorOf([&] { writeFile(path, "new"); }), "cannot write"));
  EXPECT_EQ(bytesOfFile(path), "old");
}

TEST(Text, AHugeFileIsRefusedUnread) {
  const Scratch scratch;
  std::filesystem::resize_file(scratch.write("big", "x"), size_t{1} << 32);
  EXPECT_TRUE(mentions(errorOf([&] { readText(scratch.path("big")); }), "limit of 64 MiB"));
}

TEST(Path, IsAddressedByDistance) {
  const Path path{{0, 0, 0}, {2, 0, 0}, {2, 0, 0}, {2, 3, 0}};
  EXPECT_EQ(length(path), 5);
  EXPECT_EQ(pointAlong(path, 3), Vec3(2, 1, 0));
  EXPECT_EQ(pointAlong(path, 9), path.back());
  EXPECT_NEAR(length(slice(path, 1, 4)), 3, 1e-12);
  EXPECT_NEAR(project(path, {3, 2, 0}).along, 4, 1e-12);
  EXPECT_NEAR(project(path, {3, 2, 0}).away, 1, 1e-12);
}

}  // namespace
}  // namespace raptor
