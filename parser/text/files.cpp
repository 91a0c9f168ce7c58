#include "parser/text/files.h"

#include "parser/text/encoding.h"
#include "parser/text/limits.h"

#include <array>
#include <fstream>

namespace kktlab::parser {

FileText readText(std::istream& stream) {
    Diagnostic tooLong{{}, limits::textTooLong};
    std::string bytes;
    std::array<char, 16384> block{};
    while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
        bytes.append(block.data(), stream.gcount());
        // UTF-32 takes four bytes for what UTF-8 says in one.
        if (bytes.size() > 4 * limits::textBytes + 4) return tooLong;
    }
    if (stream.bad()) return Diagnostic{{}, "The file could not be read to its end."};
    std::string text = decodeText(bytes);
    if (text.size() > limits::textBytes) return tooLong;
    return text;
}

FileText readTextFile(const std::filesystem::path& path) {
    std::error_code error;
    if (std::filesystem::is_directory(path, error))
        return Diagnostic{{}, "This is a folder, not a file."};
    if (error) return Diagnostic{{}, "The file cannot be opened: " + error.message() + "."};
    std::ifstream stream(path, std::ios::binary);
    if (!stream) return Diagnostic{{}, "The file cannot be opened: it may not be readable by you."};
    return readText(stream);
}

} // namespace kktlab::parser
