#pragma once

#include <string>
#include <vector>

/// A second, naive writer and reader of binary G-code, from its specification. It shares no code with the
/// product.
namespace arcpost::test {

struct TestBlock {
    unsigned type = 1;
    unsigned compression = 0;
    unsigned encoding = 0;
    std::string data;     ///< uncompressed, but still encoded
    std::string bytes{};  ///< all of it as it was read
};

std::string binary_gcode(const std::vector<TestBlock>& blocks, bool checksums = true);
/// Throws if a size or a checksum is wrong.
std::vector<TestBlock> blocks_of(const std::string& file);

/// With blanks, and without packing for comments.
std::string meatpacked(const std::string& text);
/// A block's text as a printer's firmware gets it.
std::string text_of(const TestBlock& block);

}  // namespace arcpost::test
