#include "parser/container/zip.hpp"

#include <fmt/format.h>

#include <deque>

#include "parser/container/format.hpp"
#include "parser/container/zip_source.hpp"

namespace arcpost {
namespace {

constexpr zip_int64_t max_entries = 10'000;
constexpr std::size_t chunk_bytes = std::size_t{1} << 16;
/// libzip's own default of 9 takes several times as long on G-code.
constexpr zip_uint32_t deflate_level = 6;

using Handle = std::unique_ptr<zip_t, void (*)(zip_t*)>;

ZipSource::Reader reader_of(PackedFile& file) {
    return [&file](std::uint64_t offset, char* into, std::size_t count) {
        file.read(offset, count).copy(into, count);
    };
}

Handle open_archive(ZipSource& source, const PackedFile& file) {
    zip_source_t* handle = source.handle();
    Handle archive(zip_open_from_source(handle, 0, nullptr), zip_discard);
    if (!archive) zip_source_free(handle);
    source.rethrow();
    if (!archive)
        file.refuse_as_damaged("the 3MF or zip archive is cut off, or its list of entries is broken");
    return archive;
}

zip_stat_t facts_of(zip_t* archive, std::size_t entry, const PackedFile& file) {
    zip_stat_t facts;
    if (zip_stat_index(archive, entry, ZIP_FL_ENC_RAW, &facts) != 0)
        file.refuse_as_damaged("the archive's list of entries is broken");
    return facts;
}

}  // namespace

struct ZipArchive::State {
    explicit State(PackedFile& file)
        : source(file.size(), reader_of(file)), archive(open_archive(source, file)) {}

    ZipSource source;
    Handle archive;
    std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry{nullptr, zip_fclose};
    std::string entry_name;
    std::uint64_t left = 0;
};

ZipArchive::ZipArchive(PackedFile& file) : file_(file), state_(std::make_unique<State>(file)) {
    const zip_int64_t count = zip_get_num_entries(state_->archive.get(), 0);
    if (count > max_entries)
        file.refuse(fmt::format("the archive has more than the limit of {} entries", max_entries));
    std::uint64_t unpacked = 0;
    for (std::size_t entry = 0; entry < static_cast<std::size_t>(count); ++entry) {
        const zip_stat_t facts = facts_of(state_->archive.get(), entry, file);
        names_.emplace_back(facts.name);
        if (facts.encryption_method != ZIP_EM_NONE ||
            (facts.comp_method != ZIP_CM_STORE && facts.comp_method != ZIP_CM_DEFLATE))
            file.refuse(fmt::format("the entry {} is encrypted, or packed by a method that a 3MF may not use",
                                    printable(names_.back())));
        // Entries that overlap could hide any amount of work in a small file.
        const std::uint64_t size = std::max(facts.size, facts.comp_size);
        file.require_within_limit(size);
        file.require_within_limit(unpacked += size);
    }
}

ZipArchive::~ZipArchive() = default;

void ZipArchive::open(std::size_t entry) {
    State& state = *state_;
    state.entry.reset();
    state.entry.reset(zip_fopen_index(state.archive.get(), entry, 0));
    state.source.rethrow();
    state.entry_name = printable(names_[entry]);
    if (!state.entry)
        file_.refuse_as_damaged(
            fmt::format("the entry {} is not where the archive's list says", state.entry_name));
    state.left = facts_of(state.archive.get(), entry, file_).size;
}

bool ZipArchive::read(std::string& bytes) {
    State& state = *state_;
    // libzip compares the checksum when it is asked for more than there is.
    bytes.resize(static_cast<std::size_t>(std::min<std::uint64_t>(chunk_bytes, state.left + 1)));
    const zip_int64_t count = zip_fread(state.entry.get(), bytes.data(), bytes.size());
    state.source.rethrow();
    if (count < 0 && zip_error_code_zip(zip_file_get_error(state.entry.get())) == ZIP_ER_CRC)
        file_.refuse_as_damaged(fmt::format("the checksum of the entry {} is wrong", state.entry_name));
    if (count < 0 || static_cast<std::uint64_t>(count) > state.left || (count == 0 && state.left > 0))
        file_.refuse_as_damaged(fmt::format("the entry {} cannot be unpacked", state.entry_name));
    bytes.resize(static_cast<std::size_t>(count));
    state.left -= bytes.size();
    return count > 0;
}

void ZipArchive::write_with(const Replacements& replacements, Spool& contents, std::ostream& output) {
    ZipSource whole(file_.size(), reader_of(file_));
    std::deque<ZipSource> parts;
    Handle archive = open_archive(whole, file_);
    const auto require = [&](int status) {
        whole.rethrow();
        for (const ZipSource& part : parts) part.rethrow();
        if (status != 0)
            file_.refuse_as_damaged(
                fmt::format("the archive cannot be written again: {}", zip_strerror(archive.get())));
    };
    for (const auto& [entry, range] : replacements) {
        const zip_stat_t facts = facts_of(archive.get(), entry, file_);
        zip_uint8_t system = 0;
        zip_uint32_t attributes = 0;
        require(zip_file_get_external_attributes(archive.get(), entry, 0, &system, &attributes));
        const auto read = [&contents, begin = range.first](std::uint64_t offset, char* into,
                                                           std::size_t count) {
            contents.read(begin + offset, into, count);
        };
        zip_source_t* source = parts.emplace_back(range.second - range.first, read).handle();
        const int status = zip_file_replace(archive.get(), entry, source, 0);
        if (status != 0) zip_source_free(source);
        require(status);
        require(zip_set_file_compression(archive.get(), entry, facts.comp_method, deflate_level));
        require(zip_file_set_mtime(archive.get(), entry, facts.mtime, 0));
        require(zip_file_set_external_attributes(archive.get(), entry, 0, system, attributes));
    }
    const int status = zip_close(archive.get());
    if (status == 0) std::ignore = archive.release();
    require(status);
    whole.written().each_chunk(0, whole.written().size(),
                               [&](std::string_view bytes) { write_bytes(output, bytes); });
}

}  // namespace arcpost
