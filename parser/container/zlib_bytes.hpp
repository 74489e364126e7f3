#pragma once

#define ZLIB_CONST
#include <zlib.h>

#include <string>
#include <string_view>

namespace arcpost {

inline const Bytef* zlib_bytes(std::string_view bytes) {
    return reinterpret_cast<const Bytef*>(bytes.data());
}
inline Bytef* zlib_room(std::string& bytes) { return reinterpret_cast<Bytef*>(bytes.data()); }

}  // namespace arcpost
