// libFuzzer's entry points. FUZZ_TARGET names the parser; FUZZ_CORPUS is a folder to seed.

#include "engine/base/files.h"
#include "engine/base/text.h"
#include "tests/fuzz/targets.h"

#include <cstdlib>
#include <iostream>

namespace {
const edhoc::fuzz::Target* chosen = nullptr;
}

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    using namespace edhoc;
    const char* name = std::getenv("FUZZ_TARGET");
    for (const fuzz::Target& target : fuzz::allTargets()) {
        if (name == nullptr)
            std::cout << target.name << "\n";
        else if (target.name == name)
            chosen = &target;
    }
    if (chosen == nullptr)
        std::exit(name == nullptr ? 0 : 2);
    if (const char* corpus = std::getenv("FUZZ_CORPUS")) {
        int number = 0;
        for (const Bytes& seed : chosen->seeds(SOURCE_DIR)) {
            const std::string path = cat(corpus, "/seed-", ++number);
            // An earlier run may have left a key file here, which writeFile() would not replace.
            std::filesystem::remove(path);
            writeFile(path, std::string(seed.begin(), seed.end()));
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    chosen->run({data, size});
    return 0;
}
