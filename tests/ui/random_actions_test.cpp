#include "tests/ui/window_fixture.h"
#include "ui/editor/editor.h"
#include "ui/landscape/landscape_card.h"
#include "ui/lessons/library.h"
#include "ui/panels/panel_kinds.h"

#include <QTest>

#include <QTableView>
#include <random>

namespace kktlab::testing {
namespace {

class RandomActions : public Window, public ::testing::WithParamInterface<unsigned> {
protected:
    template <class Items>
    auto pick(const Items& items) {
        return items[m_random() % items.size()];
    }

    QPoint somewhere() {
        return {static_cast<int>(m_random() % 900) - 50, static_cast<int>(m_random() % 700) - 50};
    }

    void typeSomething() {
        ui::Editor& editor = window.workspace().editor();
        QTextCursor cursor = editor.textCursor();
        cursor.setPosition(static_cast<int>(m_random() % editor.document()->characterCount()));
        if (m_random() % 3 > 0) cursor.movePosition(QTextCursor::EndOfBlock);
        editor.setTextCursor(cursor);
        if (m_random() % 5 == 0)
            QTest::keyClick(&editor, Qt::Key_Backspace);
        else
            QTest::keyClicks(&editor, pick(QStringList{"1", "+x", "*z", "^2", "/0", "(", "e9",
                                                       "-log(y)", "; x = 1"}));
    }

    void drag(bool theStart) {
        const std::optional<ui::Scene> shown = landscape().scene();
        const QPointF start = shown ? shown->viewport.toPixel(shown->start) : QPointF();
        const bool inView = QRectF(landscape().rect()).contains(start);
        QTest::mousePress(&landscape(), Qt::LeftButton, {},
                          theStart && inView ? start.toPoint() : somewhere());
        for (int move = 0; move < 3; ++move) {
            QTest::mouseMove(&landscape(), somewhere());
            QApplication::processEvents();
        }
        QTest::mouseRelease(&landscape(), Qt::LeftButton, {}, somewhere());
    }

    void act() {
        switch (m_random() % 12) {
        case 0: typeSomething(); break;
        case 1: drag(true); break;
        case 2: drag(false); break;
        case 3: window.workspace().editor().undo(); break;
        case 4: bench.timeline.goTo(static_cast<Index>(m_random() % 30)); break;
        case 5: switchMethod(); break;
        case 6:
            window.workspace()
                .landscapeCard()
                .layerAction(pick(ui::layerDescriptions).layer)
                ->trigger();
            break;
        case 7: window.workspace().showPage(QString::fromUtf8(pick(ui::panelKinds()).name)); break;
        case 8: bench.document.reset(pick(m_examples).text, "Example"); break;
        case 9: landscape().zoomBy(pick(std::array{0.5, 2.0, 1e-6, 1e6})); break;
        case 10:
            window.resize(QSize(700, 500) + QSize(somewhere().x(), somewhere().y() / 2));
            break;
        default:
            landscape().setFocus();
            QTest::keyClick(window.windowHandle(),
                            pick(std::array{Qt::Key_Left, Qt::Key_Right, Qt::Key_Space, Qt::Key_End,
                                            Qt::Key_F5, Qt::Key_PageDown}));
        }
        QTest::qWait(static_cast<int>(m_random() % 4));
    }

    void switchMethod() {
        bench.changeRuns([this](std::vector<solver::RunSpec>& runs) {
            if (runs.size() > 2) runs.erase(runs.begin());
            runs.push_back({pick(solver::allMethods())});
        });
    }

    void expectNothingStale() {
        bench.timeline.setPlaying(false);
        // A whole basin map would take most of this test's time.
        bench.display.setLayer(ui::Layer::Basins, false);
        settle();
        const auto fresh = ui::solveNow(bench.document.text());
        const auto* study = std::get_if<ui::Study>(&fresh);
        ASSERT_EQ(bench.session.error().has_value(), study == nullptr) << bench.document.text();
        if (study == nullptr) return;
        ASSERT_EQ(bench.study()->text, study->text);
        ASSERT_EQ(bench.study()->runs.size(), study->runs.size());
        for (std::size_t run = 0; run < study->runs.size(); ++run)
            EXPECT_EQ(runAt(run).trace.size(), study->runs[run].trace.size()) << study->text;
        if (const auto* steps = window.findChild<QWidget*>("steps"); steps->isVisible()) {
            const solver::Trace& trace = study->runs[bench.timeline.focus()].trace;
            EXPECT_EQ(steps->findChild<QTableView*>()->model()->rowCount(), trace.size());
        }
        if (const std::optional<ui::Scene> shown = landscape().scene()) {
            ++scenesChecked;
            ASSERT_TRUE(shown->backdrop) << study->text;
            EXPECT_EQ(shown->backdrop->request.problem, bench.study()->symbolic);
            EXPECT_EQ(shown->backdrop->request.region, shown->viewport.region);
        }
    }

    int scenesChecked = 0;

private:
    std::mt19937 m_random{GetParam()};
    std::vector<ui::Example> m_examples = ui::builtInExamples();
};

TEST_P(RandomActions, LeaveNoStalePicture) {
    for (int action = 1; action <= 1000 && !HasFailure(); ++action) {
        act();
        if (action % 25 == 0) expectNothingStale();
    }
    EXPECT_GT(scenesChecked, 15);
    // The window then closes in the middle of a run and of a map.
    bench.document.reset(
        joined(corner, "\nmethod nr: as_published = true, k = 1e-7, max_iterations = 1000000"),
        "Long");
    bench.display.setLayer(ui::Layer::Basins, true);
    QTest::qWait(100);
    EXPECT_TRUE(window.close());
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomActions, ::testing::Values(1U, 2U));

} // namespace
} // namespace kktlab::testing
