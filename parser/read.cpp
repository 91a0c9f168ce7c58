#include "parser/read.h"

#include "parser/ampl/ampl_reader.h"
#include "parser/notation/notation_reader.h"
#include "parser/text/limits.h"
#include "parser/text/words.h"

namespace kktlab::parser {
namespace {

template <class Reader>
ReadResult readWith(std::size_t bytes, Reader reader) {
    if (bytes > limits::textBytes) return Diagnostic{{}, limits::textTooLong};
    try {
        auto model = std::make_shared<const Model>(reader());
        auto problem = std::make_shared<const SymbolicProblem>(standardForm(*model));
        return ReadProblem{std::move(model), std::move(problem)};
    } catch (const InputError& error) {
        // A message may quote a name, and a name may fill the file.
        Diagnostic diagnostic = error.diagnostic();
        diagnostic.message = shortened(diagnostic.message, 2000);
        return diagnostic;
    } catch (const GraphTooLarge& error) {
        return Diagnostic{{}, error.what()};
    }
}

} // namespace

ReadResult readProblem(std::string_view text) {
    return readWith(text.size(), [text] { return readNotation(text); });
}

ReadResult readAmplProblem(std::string_view model, std::string_view data,
                           std::size_t mostOperations) {
    return readWith(std::max(model.size(), data.size()),
                    [=] { return ampl::readAmpl(model, data, mostOperations); });
}

bool looksLikeAmpl(std::string_view text) {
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
