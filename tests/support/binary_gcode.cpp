#include "tests/support/binary_gcode.hpp"

#include <zlib.h>

#include <bitset>
#include <boost/crc.hpp>
#include <stdexcept>

#include "tests/support/programs.hpp"

namespace arcpost::test {
namespace {

std::string little_endian(std::size_t value, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value /= 256) text += static_cast<char>(value % 256);
    return text;
}

std::string crc_of(const std::string& bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return little_endian(crc.checksum(), 4);
}

std::string bits_of(std::size_t value, std::size_t count) {
    return std::bitset<16>(value).to_string().substr(16 - count);
}

std::size_t window_bits(unsigned compression) { return compression + 9; }

/// Matches only runs of four bytes, found by brute force.
std::string shrunk(const std::string& data, unsigned compression) {
    const std::size_t window = std::size_t{1} << window_bits(compression);
    std::string bits;
    for (std::size_t at = 0; at < data.size(); ++at) {
        const std::size_t match =
            at + 4 <= data.size() ? data.find(data.substr(at, 4), at - std::min(at, window)) : at;
        bits += match < at ? "0" + bits_of(at - match - 1, window_bits(compression)) + "0011"
                           : "1" + bits_of(static_cast<unsigned char>(data[at]), 8);
        if (match < at) at += 3;
    }
    bits += "0000000";
    std::string bytes;
    for (std::size_t at = 0; at + 8 <= bits.size(); at += 8)
        bytes += static_cast<char>(std::stoi(bits.substr(at, 8), nullptr, 2));
    return bytes;
}

std::string unshrunk(const std::string& bytes, unsigned compression) {
    std::string bits;
    for (const char byte : bytes) bits += bits_of(static_cast<unsigned char>(byte), 8);
    std::size_t at = 0;
    const auto take = [&](std::size_t count) {
        return std::stoul(bits.substr(std::exchange(at, at + count), count), nullptr, 2);
    };
    std::string data;
    while (at + 9 <= bits.size()) {
        if (take(1) == 1) {
            data += static_cast<char>(take(8));
            continue;
        }
        const std::size_t back = take(window_bits(compression)) + 1;
        for (std::size_t count = take(4) + 1; count > 0; --count) data += data.at(data.size() - back);
    }
    return data;
}

std::string through_zlib(const std::string& from, std::size_t room, bool pack) {
    std::string to(room, '\0');
    uLongf size = room;
    if ((pack ? compress : uncompress)(reinterpret_cast<Bytef*>(to.data()), &size,
                                       reinterpret_cast<const Bytef*>(from.data()), from.size()) != Z_OK)
        throw std::runtime_error("zlib fails");
    return to.substr(0, size);
}

}  // namespace

std::string binary_gcode(const std::vector<TestBlock>& blocks, bool checksums) {
    std::string file = "GCDE" + little_endian(1, 4) + little_endian(checksums ? 1 : 0, 2);
    for (const TestBlock& block : blocks) {
        std::string stored = block.data;
        if (block.compression == 1) stored = through_zlib(block.data, block.data.size() + 1000, true);
        if (block.compression > 1) stored = shrunk(block.data, block.compression);
        const std::string bytes = little_endian(block.type, 2) + little_endian(block.compression, 2) +
                                  little_endian(block.data.size(), 4) +
                                  (block.compression != 0 ? little_endian(stored.size(), 4) : "") +
                                  little_endian(block.encoding, 2) +
                                  (block.type == 5 ? little_endian(16, 2) + little_endian(9, 2) : "") +
                                  stored;
        file += bytes + (checksums ? crc_of(bytes) : "");
    }
    return file;
}

std::vector<TestBlock> blocks_of(const std::string& file) {
    std::size_t at = 8;
    const auto take = [&](int bytes) {
        unsigned value = 0;
        for (int index = 0; index < bytes; ++index)
            value |= static_cast<unsigned>(static_cast<unsigned char>(file.at(at++))) << 8 * index;
        return value;
    };
    const bool checksums = take(2) == 1;
    std::vector<TestBlock> blocks;
    while (at < file.size()) {
        const std::size_t begin = at;
        TestBlock block;
        block.type = take(2);
        block.compression = take(2);
        const unsigned size = take(4);
        const unsigned stored = block.compression != 0 ? take(4) : size;
        block.encoding = take(2);
        if (block.type == 5) take(4);
        block.data = file.substr(std::exchange(at, at + stored), stored);
        block.bytes = file.substr(begin, at - begin);
        if (checksums && file.substr(std::exchange(at, at + 4), 4) != crc_of(block.bytes))
            throw std::runtime_error("a checksum is wrong");
        if (block.compression == 1) block.data = through_zlib(block.data, size, false);
        if (block.compression > 1) block.data = unshrunk(block.data, block.compression);
        if (block.data.size() != size) throw std::runtime_error("a size is wrong");
        blocks.push_back(block);
    }
    return blocks;
}

std::string meatpacked(const std::string& text) {
    const std::string table = "0123456789. \nGX";
    std::string packed;
    for (std::string line : lines_of(text)) {
        if (line.starts_with(';')) {
            packed += "\xFF\xFF\xFA" + line + "\n";
            continue;
        }
        packed += "\xFF\xFF\xFB";
        line += "\n\n";
        for (std::size_t at = 0; at + 1 < line.size(); at += 2) {
            const std::size_t low = std::min<std::size_t>(table.find(line[at]), 15);
            const std::size_t high = std::min<std::size_t>(table.find(line[at + 1]), 15);
            packed += static_cast<char>(16 * high + low) + line.substr(at, low == 15 ? 1 : 0) +
                      line.substr(at + 1, high == 15 ? 1 : 0);
        }
    }
    return packed;
}

std::string text_of(const TestBlock& block) {
    const std::string& data = block.data;
    if (block.encoding == 0) return data;
    std::string table = "0123456789. \nGX";
    std::string text;
    bool on = false;
    for (std::size_t at = 0; at < data.size();) {
        if (data.compare(at, 2, "\xFF\xFF") == 0) {
            const char command = data.at(at + 2);
            on = command == '\xFB' || (on && command != '\xFA');
            if (command == '\xF7') table[11] = 'E';
            at += 3;
        } else if (!on) {
            text += data[at++];
        } else {
            const std::size_t byte = static_cast<unsigned char>(data[at++]);
            text += byte % 16 == 15 ? data.at(at++) : table[byte % 16];
            if (byte % 16 != 12) text += byte / 16 == 15 ? data.at(at++) : table[byte / 16];
        }
    }
    return text;
}

}  // namespace arcpost::test
