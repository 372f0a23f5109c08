// libFuzzer's entry points; scripts/test --fuzz builds and runs this in a folder of its own.
#include "raptor/tools/fuzz/parsers.h"

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  int count = 0;
  for (const std::string& seed : raptor::parserSeeds())
    std::ofstream("corpus/seed" + std::to_string(++count)) << seed;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  raptor::parseAnything({data, size}, "input");
  return 0;
}
