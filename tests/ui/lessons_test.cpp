#include "tests/ui/window_fixture.h"
#include "ui/lessons/claims.h"
#include "ui/lessons/gallery.h"
#include "ui/lessons/library.h"

#include <QMenuBar>

namespace kktlab::testing {
namespace {

using Lessons = Window;

ui::Lesson lessonOf(const std::string& markdown) {
    return std::get<ui::Lesson>(ui::readLesson(markdown));
}

TEST(Examples, GiveTheirStatedVerdicts) {
    const std::vector<ui::Example> examples = ui::builtInExamples();
    EXPECT_GE(examples.size(), 24);
    for (const ui::Example& example : examples) {
        SCOPED_TRACE(example.title.toStdString());
        const auto study = std::get<ui::Study>(ui::solveNow(example.text));
        EXPECT_EQ(solver::findingName(
                      study.runs.front().result.value_or(solver::Result{}).verdict.finding),
                  example.verdict.toStdString());
        EXPECT_FALSE(example.watch.isEmpty() || example.title.isEmpty() || example.group.isEmpty());
        EXPECT_TRUE(hasInk(ui::thumbnailOf(example.text, {120, 90}, 1, {})));
    }
}

TEST_F(Lessons, AreTrueToTheWindowOnEveryPage) {
    const std::vector<ui::LessonFile> files = ui::builtInLessons();
    EXPECT_GE(files.size(), 9);
    ui::LessonPanel& panel = window.workspace().lessons();
    for (const ui::LessonFile& file : files) {
        window.files().openLesson(file.text);
        const ui::Lesson lesson = lessonOf(file.text);
        for (std::size_t index = 0; index < lesson.pages.size(); ++index) {
            const ui::LessonPage& expected = lesson.pages[index];
            SCOPED_TRACE(lesson.title + ": " + expected.title);
            panel.turnTo(index);
            settle();
            EXPECT_EQ(bench.study()->text, expected.problem);
            EXPECT_EQ(bench.display.layers(), expected.setup.layers);
            EXPECT_EQ(bench.timeline.step(),
                      std::min<Index>(expected.setup.firstStep, bench.study()->lastStep()));
            EXPECT_FALSE(expected.answer.empty() || expected.claims.empty());
            for (const ui::Claim& claim : expected.claims)
                EXPECT_EQ(ui::checkClaim(claim, expected.setup, *bench.study()), std::nullopt);
        }
    }
}

TEST_F(Lessons, TheFirstReleasesLessonStillOpensAndLoadsNothing) {
    const std::string text = fileText(sourcePath("tests/fixtures/lesson.md"));
    const ui::Lesson lesson = lessonOf(text);
    ASSERT_EQ(lesson.pages.size(), 2);
    EXPECT_EQ(lesson.pages[1].problem, lesson.pages[0].problem);
    EXPECT_EQ(lesson.pages[0].setup.charts, (std::vector<std::string>{"error", "multipliers"}));
    EXPECT_TRUE(ui::checkLesson(lesson).empty());

    window.files().openLesson(text);
    EXPECT_EQ(bench.display.barrier(), 0.5);
    const QString shown = textOf("lesson");
    EXPECT_EQ(bench.timeline.focus(), 1);
    EXPECT_TRUE(shown.contains("x = 1.00") && shown.contains("<b>not bold</b>"));
    EXPECT_FALSE(shown.contains(QChar::ObjectReplacementCharacter) ||
                 shown.contains("It is a minimum"));
}

TEST(Claims, FailWhenTheyAreFalse) {
    for (const auto& [rest, fault] : {std::pair("{{1.01 | x}}", "it is 1"),
                                      {"{{big | x > 2}}", "1 > 2 is false"},
                                      {"{{1 | nothing}}", "no quantity or variable"},
                                      {"{{1 | x#3}}", "names no run"},
                                      {"{{no | verdict = 'saddle'}}", "optimal = saddle is false"},
                                      {"## Ends at {{99 | x}}", "it is 1"},
                                      {"```show\nrun 5\n```", "no run 5"},
                                      {"```show\npanels kkt, matrix\n```", "share a place"}})
        EXPECT_THAT(
            ui::checkLesson(lessonOf(joined("# T\n## P\n```nlp\nmin (x - 1)^2\n```\n", rest))),
            ::testing::ElementsAre(
                ::testing::Field(&parser::Diagnostic::message, ::testing::HasSubstr(fault))))
            << rest;
}

TEST(Claims, CanNameAVariableThatIsCalledLikeAQuantity) {
    EXPECT_TRUE(
        ui::checkLesson(
            lessonOf("## P\n```nlp\nmin (mu - 3)^2; mu <= 5\n```\n{{3.0 | var.mu}} {{0.0 | mu}}"))
            .empty());
}

TEST_F(Lessons, AClickerWalksStepsThenTheAnswerThenThePage) {
    window.files().openLesson(fileText(sourcePath("tests/fixtures/lesson.md")));
    press(Qt::Key_F5);
    EXPECT_FALSE(window.menuBar()->isVisible());
    EXPECT_GT(bench.theme().lineScale, 1);
    while (bench.timeline.step() < bench.study()->lastStep()) {
        const Index before = bench.timeline.step();
        press(Qt::Key_PageDown);
        ASSERT_EQ(bench.timeline.step(), before + 1);
    }
    press(Qt::Key_PageDown);
    EXPECT_TRUE(textOf("lesson").contains("It is a minimum"));
    press(Qt::Key_PageDown);
    EXPECT_EQ(window.workspace().lessons().page()->title, "A page that keeps the problem");
    press(Qt::Key_Escape);
    EXPECT_TRUE(window.menuBar()->isVisible());
}

} // namespace
} // namespace kktlab::testing
