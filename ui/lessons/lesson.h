#pragma once

#include "parser/text/diagnostic.h"
#include "ui/session/display.h"

#include <limits>
#include <variant>
#include <vector>

namespace kktlab::ui {

/// What a page puts on the screen besides its problem.
struct PageSetup {
    static constexpr long last = std::numeric_limits<long>::max();

    /// The page opens at the first, and a clicker walks to the second.
    long firstStep = last;
    long lastStep = last;
    std::size_t run = 0;
    Layers layers;
    double barrier = 1;
    std::vector<std::string> charts;
    std::vector<std::string> panels;
};

/// Words of a page that state something about its runs; see `checkClaim`.
struct Claim {
    std::string shown;
    std::string condition;
    int line;
};

struct LessonPage {
    std::string title;
    int line = 1;
    std::string problem;
    int problemLine = 1;
    PageSetup setup;
    /// Markdown, with each claim replaced by its words.
    std::string body;
    std::string answer;
    std::vector<Claim> claims;
};

struct Lesson {
    std::string title;
    std::vector<LessonPage> pages;
};

/// The format is described in docs/teaching.md.
std::variant<Lesson, parser::Diagnostic> readLesson(std::string_view markdown);

} // namespace kktlab::ui
