#include "postproc/write/repacking.hpp"

#include <fmt/format.h>

namespace arcpost {

void require_packable(const Container& file, const ConvertOptions& options) {
    const Packing wanted = options.packing.value_or(file.packing());
    if (wanted == file.packing()) return;
    if (wanted == Packing::binary_gcode || wanted == Packing::sliced_3mf) {
        throw UsageError(fmt::format(
            "{} can be written only from the same kind of file, which has the metadata that a printer needs: "
            "give the output the input's ending, or .gcode for text",
            wanted == Packing::binary_gcode ? "binary G-code" : "a 3MF"));
    }
    if (file.programs() > 1)
        throw UsageError(fmt::format(
            "the input has {} plates, which one program cannot hold: give the output the ending .gcode.3mf",
            file.programs()));
}

}  // namespace arcpost
