#include "parser/read.h"

#include "parser/ampl/ampl_reader.h"
#include "parser/notation/notation_reader.h"
#include "parser/text/encoding.h"
#include "parser/text/limits.h"
#include "parser/text/words.h"

namespace kktlab::parser {
namespace {

template <class Reader>
ReadResult readWith(std::size_t bytes, Reader reader, const std::stop_token& stop = {}) {
    if (bytes > limits::textBytes) return Diagnostic{{}, limits::textTooLong};
    try {
        auto model = std::make_shared<const Model>(reader());
        auto problem = std::make_shared<const SymbolicProblem>(standardForm(*model), stop);
        return ReadProblem{std::move(model), std::move(problem)};
    } catch (const InputError& error) {
        // A message may quote a name, and a name may fill the file.
        Diagnostic diagnostic = error.diagnostic();
        diagnostic.message = shortened(diagnostic.message, 2000);
        return diagnostic;
    } catch (const GraphTooLarge& error) {
        return Diagnostic{{}, error.what()};
    } catch (const std::bad_alloc&) {
        return Diagnostic{{}, "There is not enough memory to read this problem."};
    }
}

} // namespace

ReadResult readProblem(std::string_view text, const std::stop_token& stop) {
    return readWith(text.size(), [text] { return readNotation(text); }, stop);
}

ReadResult readAmplProblem(std::string_view model, std::string_view data,
                           std::size_t mostOperations) {
    return readWith(std::max(model.size(), data.size()),
                    [=] { return ampl::readAmpl(model, data, mostOperations); });
}

bool isAmpl(const std::filesystem::path& file, std::string_view text, bool hasData) {
    const std::string ending = lowerCase(file.extension().string());
    if (ending == ".nlp") return false;
    if (ending == ".mod" || hasData) return true;
    while (!text.empty()) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        if ((line.starts_with("var ") || line.starts_with("var\t")) &&
            line.find_first_of(";{") != std::string_view::npos)
            return true;
    }
    return false;
}

} // namespace kktlab::parser
