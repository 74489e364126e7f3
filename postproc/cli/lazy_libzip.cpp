// A system's libzip brings in OpenSSL, and loading that would add milliseconds to every run. These stand in
// for its functions in the command, and load it when a 3MF turns up.

#include <dlfcn.h>
#include <zip.h>

#include <boost/callable_traits/args.hpp>
#include <boost/callable_traits/return_type.hpp>
#include <boost/preprocessor/repetition/enum.hpp>
#include <boost/preprocessor/repetition/enum_params.hpp>

#include "parser/text/diagnostic.hpp"

namespace {

void* find_in_libzip(const char* name) {
    static void* const library = ::dlopen(ARCPOST_LIBZIP, RTLD_LAZY);
    void* function = library != nullptr ? ::dlsym(library, name) : nullptr;
    if (function == nullptr) throw arcpost::IoError("a 3MF needs " ARCPOST_LIBZIP ", which cannot be loaded");
    return function;
}

template <class Function, std::size_t Index>
using Parameter = std::tuple_element_t<Index, boost::callable_traits::args_t<Function>>;

}  // namespace

#define ARCPOST_PARAMETER(unused, index, name) Parameter<decltype(name), index> argument##index
#define ARCPOST_FORWARD(name, count)                                                        \
    boost::callable_traits::return_type_t<decltype(name)> name(                             \
        BOOST_PP_ENUM(count, ARCPOST_PARAMETER, name)) {                                    \
        static auto* const real = reinterpret_cast<decltype(name)*>(find_in_libzip(#name)); \
        return real(BOOST_PP_ENUM_PARAMS(count, argument));                                 \
    }

ARCPOST_FORWARD(zip_close, 1)
ARCPOST_FORWARD(zip_discard, 1)
ARCPOST_FORWARD(zip_error_code_zip, 1)
ARCPOST_FORWARD(zip_error_set, 3)
ARCPOST_FORWARD(zip_error_to_data, 3)
ARCPOST_FORWARD(zip_fclose, 1)
ARCPOST_FORWARD(zip_file_get_error, 1)
ARCPOST_FORWARD(zip_file_get_external_attributes, 5)
ARCPOST_FORWARD(zip_file_replace, 4)
ARCPOST_FORWARD(zip_file_set_external_attributes, 5)
ARCPOST_FORWARD(zip_file_set_mtime, 4)
ARCPOST_FORWARD(zip_fopen_index, 3)
ARCPOST_FORWARD(zip_fread, 3)
ARCPOST_FORWARD(zip_get_num_entries, 2)
ARCPOST_FORWARD(zip_open_from_source, 3)
ARCPOST_FORWARD(zip_set_file_compression, 4)
ARCPOST_FORWARD(zip_source_free, 1)
ARCPOST_FORWARD(zip_source_function_create, 3)
ARCPOST_FORWARD(zip_source_seek_compute_offset, 5)
ARCPOST_FORWARD(zip_stat_index, 4)
ARCPOST_FORWARD(zip_strerror, 1)
