#pragma once

#include "app/commands.h"
#include "parser/read.h"
#include "parser/text/files.h"

namespace kktlab::app {

struct Input {
    parser::ReadResult read;
    /// The file's own text, if that is in the notation.
    std::optional<std::string> notation{};
};

/// Reads a file, or standard input for "-".
parser::FileText readInputText(const std::string& file);

/// In the notation or in AMPL.
Input readInput(const std::string& file, const std::string& dataFile);

/// "file:line:column: error: message" on standard error.
void printDiagnostic(const parser::Diagnostic& diagnostic, std::string_view severity,
                     const std::string& file, const std::string& dataFile);

// Both print the message on standard error.
void remark(std::string_view message);
Exit refuse(std::string_view message);

/// Applies --as-published and --set. Returns the reason if an option is wrong.
std::optional<std::string> applyFlags(const MethodFlags& flags, solver::RunSpec& spec);

/// The text with control characters replaced, so that a file cannot command the terminal.
std::string printable(std::string_view text);

} // namespace kktlab::app
