#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

namespace kktlab::parser {

/// A stretch of UTF-8 text. Lines and columns count from 1, columns in characters.
struct Span {
    std::size_t begin = 0; ///< in bytes
    std::size_t end = 0;
    int line = 1;
    int column = 1;

    [[nodiscard]] Span through(const Span& last) const { return {begin, last.end, line, column}; }
};

struct Diagnostic {
    Span span;
    std::string message;
    /// Whether the span is in an AMPL data file and not in the model.
    bool inData = false;
};

/// Unwinds a reader from the first error. The reader returns it as a `Diagnostic`.
class InputError : public std::runtime_error {
public:
    InputError(const Span& span, const std::string& message, bool inData = false)
        : std::runtime_error(message),
          m_diagnostic(std::make_shared<const Diagnostic>(Diagnostic{span, message, inData})) {}

    [[nodiscard]] Diagnostic diagnostic() const { return *m_diagnostic; }

private:
    // Not what(), which would end at a NUL that the message quotes. Copying must not throw.
    std::shared_ptr<const Diagnostic> m_diagnostic;
};

} // namespace kktlab::parser
