#pragma once

#include <filesystem>
#include <string>

namespace arcpost {

/// A path from a user's words, which are UTF-8. On Windows, std::filesystem would take them for the local
/// code page.
inline std::filesystem::path path_of(const std::string& text) {
#ifdef _WIN32
    return std::u8string(text.begin(), text.end());
#else
    return text;
#endif
}

}  // namespace arcpost
