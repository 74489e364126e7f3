#include "postproc/cli/reports.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/syntax/block.hpp"
#include "parser/text/paths.hpp"
#include "postproc/cli/files.hpp"
#include "postproc/report/pictures.hpp"

namespace arcpost::cli {

Reports::Reports(const Arguments& arguments, bool pictures_offered,
                 const std::vector<std::string>& programs) {
    for (const std::string& path : arguments.all("report")) {
        const std::string ending = compacted(path_of(path).extension().string());
        if (path == "-" || ending == ".JSON") {
            files_.emplace_back(path, Kind::json);
        } else if (ending == ".XML") {
            files_.emplace_back(path, Kind::junit);
        } else if (pictures_offered && (ending == ".HTML" || ending == ".HTM" || ending == ".SVG")) {
            files_.emplace_back(path, ending == ".SVG" ? Kind::svg : Kind::html);
        } else {
            throw UsageError(fmt::format("--report must end in {}, or be -",
                                         pictures_offered ? ".json, .xml, .html or .svg" : ".json or .xml"));
        }
        if (path != "-" && std::ranges::any_of(programs, [&](const std::string& program) {
                return identity_of(program) == identity_of(path);
            })) {
            throw UsageError(fmt::format("the report {} would replace a program", path));
        }
    }
}

bool Reports::need_sketch() const {
    return std::ranges::any_of(files_, [](const auto& file) { return file.second >= Kind::html; });
}

bool Reports::use_standard_output() const {
    return std::ranges::any_of(files_, [](const auto& file) { return file.first == "-"; });
}

void Reports::write(const std::string& json, const std::string& junit,
                    const VerifyResult* verification) const {
    for (const auto& [path, kind] : files_) {
        if (kind <= Kind::junit) {
            write_file(path, kind == Kind::json ? json : junit);
        } else if (verification != nullptr) {
            write_file(path, kind == Kind::html ? to_html(*verification) : to_svg(*verification));
        }
    }
}

}  // namespace arcpost::cli
