// A 3MF with a G-code entry for each plate, beside which an entry may hold its MD5.

#include <fmt/format.h>

#include <algorithm>
#include <boost/uuid/detail/md5.hpp>
#include <map>

#include "parser/container/format.hpp"
#include "parser/container/zip.hpp"
#include "parser/text/characters.hpp"

namespace arcpost {
namespace {

class Md5 {
public:
    void add(std::string_view bytes) {
        // Boost would hand an empty view's null pointer to memcpy.
        if (!bytes.empty()) state_.process_bytes(bytes.data(), bytes.size());
    }
    /// In upper case, as slicers write it.
    std::string finish() {
        boost::uuids::detail::md5::digest_type digest{};
        state_.get_digest(digest);
        std::string text;
        // Words or bytes, by Boost's version.
        for (const auto part : digest) text += fmt::format("{:0{}X}", part, 2 * sizeof(part));
        return text;
    }

private:
    boost::uuids::detail::md5 state_;
};

struct Plate {
    std::size_t entry = 0;
    std::optional<std::size_t> md5_entry;
};

/// The last part of an entry's name, for messages.
std::string short_name(const std::string& name) {
    return printable(name.substr(name.find_last_of("/\\") + 1), 100);
}

class PlateDecoder : public Decoder {
public:
    PlateDecoder(ZipArchive& zip, const Plate& plate) : zip_(zip) { zip.open(plate.entry); }

    bool next(std::string& text) override { return zip_.read(text); }

private:
    ZipArchive& zip_;
};

/// An MD5 may come before its plate, so the archive is written once all plates are known.
class PlatesEncoder : public Encoder {
public:
    PlatesEncoder(ZipArchive& zip, const std::vector<Plate>& plates, std::ostream& output)
        : zip_(zip), plates_(plates), output_(output) {}

    void write(std::string_view text) override {
        contents_.append(text);
        md5_.add(text);
    }

    void end_program() override {
        const Plate& plate = plates_[plates_done_++];
        end_entry(plate.entry);
        const std::string digest = std::exchange(md5_, {}).finish();
        if (!plate.md5_entry) return;
        contents_.append(digest);
        end_entry(*plate.md5_entry);
    }

    void finish() override { zip_.write_with(replaced_, contents_, output_); }

private:
    void end_entry(std::size_t entry) {
        replaced_[entry] = {std::exchange(entry_begin_, contents_.size()), contents_.size()};
    }

    ZipArchive& zip_;
    const std::vector<Plate>& plates_;
    std::ostream& output_;
    Spool contents_;
    Md5 md5_;
    std::size_t plates_done_ = 0;
    std::uint64_t entry_begin_ = 0;
    ZipArchive::Replacements replaced_;
};

class Sliced3mf : public Format {
public:
    explicit Sliced3mf(PackedFile& file) : zip_(file) {
        const std::vector<std::string>& names = zip_.names();
        // A 3MF's names are the same in either case.
        std::map<std::string, std::size_t> entries;
        for (std::size_t entry = 0; entry < names.size(); ++entry) {
            if (!entries.emplace(upper_cased(names[entry]), entry).second)
                file.refuse_as_damaged(
                    fmt::format("the archive has two entries named {}", printable(names[entry])));
        }
        for (std::size_t entry = 0; entry < names.size(); ++entry) {
            const std::string name = upper_cased(names[entry]);
            if (!name.ends_with(".GCODE") || name.starts_with("__MACOSX/")) continue;
            const auto md5 = entries.find(name + ".MD5");
            plates_.push_back({entry, md5 == entries.end() ? std::nullopt : std::optional(md5->second)});
        }
        if (plates_.empty()) {
            file.refuse(
                "this 3MF or zip archive holds no G-code: a model or a project must be sliced first",
                "slice it, and export the sliced plate or the G-code; from a plain zip, unpack the program");
        }
        check_entries();
    }

    std::vector<std::string> names() const override {
        std::vector<std::string> names;
        names.reserve(plates_.size());
        for (const Plate& plate : plates_) names.push_back(short_name(zip_.names()[plate.entry]));
        return names;
    }
    std::unique_ptr<Decoder> decoder(std::size_t program) override {
        return std::make_unique<PlateDecoder>(zip_, plates_[program]);
    }
    std::unique_ptr<Encoder> encoder(std::ostream& output) override {
        return std::make_unique<PlatesEncoder>(zip_, plates_, output);
    }
    std::vector<Fault> warnings() const override { return warnings_; }

private:
    static std::string upper_cased(std::string text) {
        std::ranges::transform(text, text.begin(), upper_case);
        return text;
    }

    void check_entries() {
        std::vector<std::string> digests;
        std::vector<std::string> openings;
        for (std::size_t entry = 0; entry < zip_.names().size(); ++entry) {
            Md5 md5;
            std::string& opening = openings.emplace_back();
            zip_.open(entry);
            for (std::string bytes; zip_.read(bytes);) {
                if (opening.empty()) opening = compacted(bytes.substr(0, 64));
                md5.add(bytes);
            }
            digests.push_back(md5.finish());
        }
        for (const Plate& plate : plates_) {
            if (!plate.md5_entry || openings[*plate.md5_entry].starts_with(digests[plate.entry])) continue;
            warnings_.push_back(
                {fmt::format(
                     "the MD5 that is stored for {} does not match it: the G-code was changed after slicing",
                     short_name(zip_.names()[plate.entry])),
                 "a printer may refuse this file; convert and fit store a new MD5"});
        }
    }

    ZipArchive zip_;
    std::vector<Plate> plates_;
    std::vector<Fault> warnings_;
};

}  // namespace

std::unique_ptr<Format> open_3mf(PackedFile& file) { return std::make_unique<Sliced3mf>(file); }

}  // namespace arcpost
