// The other end of readPriorMap(): writes a cloud's points to standard output as doubles, or why it cannot.
#include <iostream>

#include "raptor/cloud_io/cloud_file.h"

int main(int argc, char** argv) {
  try {
    const std::vector<raptor::Vec3> points = raptor::readCloud(argc == 2 ? argv[1] : "");
    std::cout.write(reinterpret_cast<const char*>(points.data()),
                    static_cast<std::streamsize>(points.size() * sizeof(raptor::Vec3)));
    return 0;
  } catch (const std::exception& error) {
    std::cout << error.what();
    return 2;
  }
}
