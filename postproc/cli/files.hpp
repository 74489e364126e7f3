#pragma once

#include <cstdint>
#include <filesystem>
#include <istream>
#include <optional>
#include <ostream>
#include <string>
#include <utility>

/// The command's files. Every failure throws IoError, which names the file and the system's reason.
namespace arcpost::cli {

/// An open file descriptor as an unbuffered stream buffer: the library reads and writes in large blocks.
/// The standard streams are never closed.
class Descriptor : public std::streambuf {
public:
    Descriptor(int number, std::string name) : number_(number), name_(std::move(name)) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() override { abandon(); }

    int number() const { return number_; }
    const std::string& name() const { return name_; }
    /// Reports what closing finds, as a network file system may only then.
    void close();
    void abandon();
    int release() { return std::exchange(number_, -1); }
    /// Starts sending what is written to disk, without waiting for it.
    void write_behind() { write_behind_ = true; }

protected:
    std::streamsize xsgetn(char* into, std::streamsize count) override;
    std::streamsize xsputn(const char* bytes, std::streamsize count) override;
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode /*unused*/) override;
    pos_type seekpos(pos_type position, std::ios::openmode mode) override {
        return seekoff(position, std::ios::beg, mode);
    }

private:
    int number_;
    bool write_behind_ = false;
    std::streamsize unsent_ = 0;
    std::string name_;
};

/// A file, or standard input for "-".
class InputFile {
public:
    /// With `reread`, a pipe is first copied to a temporary file, so that `rewind` works.
    explicit InputFile(const std::string& path, bool reread = false);

    std::istream& stream() { return stream_; }
    const std::string& name() const { return descriptor_.name(); }
    /// 0 for a pipe.
    std::uint64_t size() const;
    void rewind();
    /// Windows does not replace a file that is open.
    void close() { descriptor_.abandon(); }

private:
    Descriptor descriptor_;
    std::istream stream_;
    std::streampos start_;
};

/// Output that appears whole, at `commit`, or not at all. A device or a pipe cannot promise that, and gets
/// the bytes as they come unless `hold_back` is set. "-" is standard output.
class OutputFile {
public:
    OutputFile(const std::string& path, bool hold_back);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    std::ostream& stream() { return stream_; }
    /// What was written, from its start. Needs `hold_back`.
    std::istream& reread();

    /// `durable` flushes to disk first. With `backup`, the file that is replaced stays under a name ending in
    /// .bak.
    void commit(bool durable = false, bool backup = false);

private:
    int open_temporary(bool hold_back);
    void keep_backup() const;

    std::string name_;
    std::filesystem::path final_;  ///< empty for a device or a pipe
    std::string temporary_;        ///< beside `final_`, while it exists
    bool held_back_ = false;
    Descriptor descriptor_;
    std::ostream stream_;
    std::istream reader_;
};

void write_file(const std::string& path, std::string_view text);

/// The same for two paths if they lead to the same file.
std::filesystem::path identity_of(const std::string& path);

}  // namespace arcpost::cli
