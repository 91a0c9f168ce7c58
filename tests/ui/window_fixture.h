#pragma once

#include "tests/support/problems.h"
#include "ui/landscape/landscape_view.h"
#include "ui/window/main_window.h"

#include <QTemporaryDir>

namespace kktlab::testing {

/// Whether it has more than one colour.
bool hasInk(const QImage& image);

/// The real window on its opening example, with a settings folder of its own.
class Window : public ::testing::Test {
protected:
    void SetUp() override;

    void settle() const { bench.activity.settle(); }
    void open(std::string_view text);
    /// Replaces the text by key presses.
    void type(const QString& text);
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void dragStartTo(QPointF target);

    [[nodiscard]] ui::LandscapeView& landscape();
    [[nodiscard]] ui::Scene scene();
    [[nodiscard]] const ui::RunState& runAt(std::size_t index) const {
        return bench.study()->runs.at(index);
    }
    /// Brings a page to the front and lets it catch up.
    QWidget& page(const QString& name);
    /// All the text that a page shows, with tabs between a table's cells.
    QString textOf(const QString& name);
    /// Runs `act`, which must bring up a question, and presses that button. Returns the question.
    static QString answer(const QString& button, const std::function<void()>& act);
    void choose(const QString& menu, const QString& item);
    /// Runs `act`, and gives this path to any file dialog that it opens.
    static void saveInDialog(const QString& path, const std::function<void()>& act);
    /// Writes a file in the folder, and returns its path.
    [[nodiscard]] QString write(const QString& name, const QByteArray& bytes) const;

    QTemporaryDir folder;
    ui::Preferences preferences{folder.filePath("settings")};
    ui::Workbench bench;
    ui::MainWindow window{bench, preferences};
};

} // namespace kktlab::testing
