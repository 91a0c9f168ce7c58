#include "ui/lessons/lesson.h"

#include "parser/text/encoding.h"
#include "solver/problem/wording.h"
#include "ui/charts/chart_data.h"
#include "ui/panels/panel_kinds.h"

#include <fmt/core.h>

#include <charconv>

namespace kktlab::ui {
namespace {

constexpr std::size_t mostPages = 200;
constexpr std::size_t longestPage = 20000;

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::vector<std::string> wordsOf(std::string_view text) {
    std::vector<std::string> words;
    for (std::size_t begin = 0;
         (begin = text.find_first_not_of(" \t,:", begin)) != std::string_view::npos;) {
        words.emplace_back(text.substr(begin, text.find_first_of(" \t,:", begin) - begin));
        begin += words.back().size();
    }
    return words;
}

class LessonReader {
public:
    Lesson read(std::string_view text) {
        while (!text.empty()) {
            const std::string_view line = text.substr(0, text.find('\n'));
            text.remove_prefix(std::min(line.size() + 1, text.size()));
            ++m_line;
            readLine(line);
        }
        if (m_block != Block::None) fail("A block that begins with ``` is never closed.");
        if (m_lesson.pages.empty())
            fail("A lesson needs at least one page, which begins with a line such as '## First "
                 "page'.");
        checkPageHasProblem();
        return std::move(m_lesson);
    }

private:
    enum class Block : std::uint8_t { None, Problem, Setup, Code };

    [[noreturn]] void fail(const std::string& message) const {
        throw parser::InputError({.line = std::max(m_line, 1)}, message);
    }

    LessonPage& page() {
        if (m_lesson.pages.empty())
            fail("This must be on a page. Put a line such as '## First page' before it.");
        return m_lesson.pages.back();
    }

    void checkPageHasProblem() const {
        if (!m_lesson.pages.empty() && m_lesson.pages.back().problem.empty())
            fail("The first page needs a problem, in a block that begins with ```nlp.");
    }

    void readLine(std::string_view line) {
        const std::string_view bare = trimmed(line);
        if (bare.starts_with("```")) {
            readFence(line, trimmed(bare.substr(3)));
        } else if (m_block == Block::Problem) {
            page().problem.append(line) += '\n';
        } else if (m_block == Block::Setup) {
            readSetting(wordsOf(line.substr(0, line.find('#'))));
        } else if (m_block == Block::Code) {
            addText(line);
        } else if (line.starts_with("# ") && m_lesson.title.empty()) {
            m_lesson.title = trimmed(line.substr(2));
        } else if (line.starts_with("## ")) {
            beginPage(trimmed(line.substr(3)));
        } else if (parser::lowerCase(bare) == "### answer") {
            m_inAnswer = true;
        } else if (!m_lesson.pages.empty()) {
            addText(withoutClaims(line));
        }
    }

    void beginPage(std::string_view title) {
        checkPageHasProblem();
        if (m_lesson.pages.size() == mostPages) fail("There are more than the limit of 200 pages.");
        LessonPage next;
        next.line = m_line;
        if (!m_lesson.pages.empty()) {
            next.problem = page().problem;
            next.problemLine = page().problemLine;
        }
        m_lesson.pages.push_back(std::move(next));
        page().title = withoutClaims(title);
        m_inAnswer = false;
    }

    void readFence(std::string_view line, std::string_view language) {
        if (m_block == Block::None && language == "nlp") {
            m_block = Block::Problem;
            page().problem.clear();
            page().problemLine = m_line + 1;
        } else if (m_block == Block::None && language == "show") {
            m_block = Block::Setup;
        } else {
            if (m_block == Block::None || m_block == Block::Code) addText(line);
            m_block = m_block == Block::None ? Block::Code : Block::None;
        }
    }

    void addText(std::string_view line) {
        std::string& text = m_inAnswer ? page().answer : page().body;
        text.append(line) += '\n';
        if (text.size() > longestPage && parser::characterCount(text) > longestPage)
            fail("This page is longer than the limit of 20,000 characters.");
    }

    /// {{words | condition}}
    std::string withoutClaims(std::string_view line) {
        std::string text;
        for (std::size_t open = 0; (open = line.find("{{")) != std::string_view::npos;) {
            const std::size_t close = line.find("}}", open);
            const std::size_t bar = line.rfind('|', close);
            if (close == std::string_view::npos || bar == std::string_view::npos || bar < open)
                fail("A claim looks like {{11 | steps}}, all on one line.");
            page().claims.push_back({std::string(trimmed(line.substr(open + 2, bar - open - 2))),
                                     std::string(trimmed(line.substr(bar + 1, close - bar - 1))),
                                     m_line});
            text.append(line.substr(0, open)).append(page().claims.back().shown);
            line.remove_prefix(close + 2);
        }
        return text.append(line);
    }

    template <class Number>
    [[nodiscard]] Number numberFrom(const std::string& word, Number least) const {
        Number value{};
        const auto [rest, error] =
            std::from_chars(std::to_address(word.begin()), std::to_address(word.end()), value);
        if (error != std::errc{} || rest != std::to_address(word.end()) ||
            !(value >= least && value <= 1000000000))
            fail(fmt::format("'{}' should be a number from {} to 1e9.", word, least));
        return value;
    }

    [[nodiscard]] long stepFrom(const std::string& word) const {
        return word == "last" ? PageSetup::last : numberFrom(word, 0L);
    }

    void readSetting(const std::vector<std::string>& words) {
        if (words.empty()) return;
        PageSetup& setup = page().setup;
        const std::string& key = words[0];
        if (key == "step" && (words.size() == 2 || (words.size() == 4 && words[2] == "to"))) {
            setup.firstStep = stepFrom(words[1]);
            setup.lastStep = stepFrom(words.back());
        } else if (key == "run" && words.size() == 2) {
            setup.run = numberFrom(words[1], 1L) - 1;
        } else if (key == "mu" && words.size() == 2) {
            setup.barrier = numberFrom(words[1], 1e-12);
        } else if (key == "layers" || key == "charts" || key == "panels") {
            for (const std::string& name : std::span(words).subspan(1))
                addView(key, name);
        } else {
            fail("A show block has the lines 'step 3' or 'step 0 to last', 'run 2', 'mu 0.5', and "
                 "'layers', 'charts' and 'panels' with names.");
        }
    }

    void addView(const std::string& key, const std::string& name) {
        PageSetup& setup = page().setup;
        if (key == "layers") {
            const std::optional<Layer> layer = findLayer(name);
            if (!layer) fail(unknownLayerInWords(name));
            setup.layers.set(*layer, true);
            return;
        }
        std::vector<std::string> known;
        if (key == "charts") {
            for (const ChartKind& kind : chartKinds())
                known.emplace_back(kind.name);
        } else {
            // The lesson itself takes that card.
            for (const PanelKind& kind : panelKinds())
                if (kind.home != Home::Source) known.emplace_back(kind.name);
        }
        if (std::ranges::count(known, name) == 0)
            fail(fmt::format("'{}' is not among the {}: {}.", name, key,
                             solver::listInWords(known, known.size())));
        (key == "charts" ? setup.charts : setup.panels).push_back(name);
        if (setup.charts.size() > 3) fail("A page can show at most three charts.");
    }

    Lesson m_lesson;
    Block m_block = Block::None;
    bool m_inAnswer = false;
    int m_line = 0;
};

} // namespace

std::variant<Lesson, parser::Diagnostic> readLesson(std::string_view markdown) {
    try {
        return LessonReader().read(markdown);
    } catch (const parser::InputError& error) {
        return error.diagnostic();
    }
}

} // namespace kktlab::ui
