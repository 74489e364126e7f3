#include <fmt/format.h>

#include "parser/container/binary_comments.hpp"
#include "parser/container/meatpack.hpp"

namespace arcpost {
namespace {

using Type = BinaryBlock::Type;

/// As much text as PrusaSlicer puts in a block. After a power cut, the printer unpacks one from its start.
constexpr std::size_t block_text_bytes = 65'535;

/// Metadata and thumbnails are held in memory.
constexpr std::size_t max_other_blocks = 1000;
constexpr std::uint64_t max_other_bytes = 16 << 20;

bool is_meatpacked(const BinaryBlock& block) { return block.parameters[0] != 0; }

class BinaryDecoder : public Decoder {
public:
    explicit BinaryDecoder(const BinaryFile& file) : file_(file) {}

    bool next(std::string& text) override {
        text.clear();
        const std::optional<BinaryBlock> block = file_.block_at(offset_);
        if (!block || (block->type == Type::gcode && !is_meatpacked(*block))) unpacker_.finish(text);
        if (!block) return !text.empty();
        offset_ = block->end;
        // The others are only checked.
        const std::string data = file_.data_of(*block);
        if (block->type != Type::gcode) return true;
        if (!is_meatpacked(*block)) {
            text += data;
        } else if (!unpacker_.add_block(data, text)) {
            file_.file().refuse_as_damaged(
                fmt::format("the block at byte {} ends within a character", block->begin));
        }
        return true;
    }

private:
    const BinaryFile& file_;
    std::uint64_t offset_ = BinaryFile::header_size;
    MeatUnpacker unpacker_;
};

/// Prusa's firmware needs every block after the first of G-code to be G-code, packed alike and not empty. It
/// starts each afresh.
class BinaryEncoder : public Encoder {
public:
    BinaryEncoder(const BinaryFile& file, std::span<const BinaryBlock> others, const BinaryBlock& like,
                  std::ostream& output)
        : file_(file), like_(like), output_(output) {
        write_bytes(output, file.file().read(0, BinaryFile::header_size));
        for (const BinaryBlock& block : others)
            write_bytes(output,
                        file.file().read(block.begin, static_cast<std::size_t>(block.end - block.begin)));
    }

    void write(std::string_view text) override {
        waiting_ += text;
        std::string_view rest = waiting_;
        while (rest.size() > block_text_bytes) {
            std::size_t end = rest.rfind('\n', block_text_bytes - 1);
            if (end == std::string_view::npos) end = rest.find('\n');
            // Lines may end in CR alone, and the firmware reads on across blocks.
            if (end == std::string_view::npos && is_meatpacked(like_)) break;
            const std::size_t size = end == std::string_view::npos ? block_text_bytes : end + 1;
            write_block(rest.substr(0, size));
            rest.remove_prefix(size);
        }
        waiting_.erase(0, waiting_.size() - rest.size());
    }

    void finish() override {
        if (!waiting_.empty() || !has_block_) write_block(waiting_.empty() ? "\n" : waiting_);
    }

private:
    void write_block(std::string_view text) {
        const std::optional<std::string> data = is_meatpacked(like_) ? meatpack(text) : std::string(text);
        if (!data)
            file_.file().refuse("the program holds bytes 0xFF, which MeatPack cannot store",
                                "write it as text: -o FILE.gcode");
        write_bytes(output_, file_.new_block(like_, *data));
        has_block_ = true;
    }

    const BinaryFile& file_;
    const BinaryBlock& like_;
    std::ostream& output_;
    std::string waiting_;
    bool has_block_ = false;
};

class BinaryGcode : public Format {
public:
    explicit BinaryGcode(PackedFile& packed) : file_(packed) {
        std::uint64_t all_bytes = 0;
        std::uint64_t other_bytes = 0;
        for (auto block = file_.block_at(BinaryFile::header_size); block;
             block = file_.block_at(block->end)) {
            packed.require_within_limit(all_bytes += block->size);
            if (block->type == Type::gcode) {
                if (first_.end == 0) first_ = *block;
                continue;
            }
            others_.push_back(*block);
            other_bytes += block->size;
            if (others_.size() > max_other_blocks || other_bytes > max_other_bytes) {
                packed.refuse(
                    fmt::format("the metadata and thumbnails pass the limit of {} blocks or {} bytes",
                                max_other_blocks, max_other_bytes));
            }
        }
        if (first_.end == 0)
            packed.refuse_as_damaged("the binary G-code is cut off before its first block of G-code");
    }

    std::unique_ptr<Decoder> decoder(std::size_t /*program*/) override {
        return std::make_unique<BinaryDecoder>(file_);
    }
    std::unique_ptr<Encoder> encoder(std::ostream& output) override {
        return std::make_unique<BinaryEncoder>(file_, others_, first_, output);
    }
    Comments comments(bool with_thumbnails) override { return as_comments(file_, others_, with_thumbnails); }

private:
    BinaryFile file_;
    BinaryBlock first_;  ///< of G-code
    std::vector<BinaryBlock> others_;
};

}  // namespace

std::unique_ptr<Format> open_binary_gcode(PackedFile& file) { return std::make_unique<BinaryGcode>(file); }

}  // namespace arcpost
