#include "tests/ui/window_fixture.h"

#include "ui/editor/editor.h"
#include "ui/landscape/landscape_card.h"

#include <QAbstractButton>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QTableView>
#include <QTest>
#include <QTextBrowser>

namespace kktlab::testing {

bool hasInk(const QImage& image) {
    QImage blank = image;
    blank.fill(image.pixel(0, 0));
    return image != blank;
}

void Window::SetUp() {
    window.resize(1440, 900);
    window.show();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window, 60'000));
    settle();
}

void Window::open(std::string_view text) {
    bench.document.reset(std::string(text), "Test");
    settle();
}

void Window::type(const QString& text) {
    ui::Editor& editor = window.workspace().editor();
    editor.setFocus();
    QTest::keyClick(&editor, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&editor, text);
    settle();
}

void Window::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    landscape().setFocus();
    QTest::keyClick(window.windowHandle(), key, modifiers);
    settle();
}

void Window::dragStartTo(QPointF target) {
    const ui::Viewport viewport = scene().viewport;
    const QPoint from = viewport.toPixel(scene().start).toPoint();
    const QPoint to = viewport.toPixel(target).toPoint();
    QTest::mousePress(&landscape(), Qt::LeftButton, {}, from);
    for (const double share : {0.3, 0.6, 1.0}) {
        QTest::mouseMove(&landscape(), from + share * (to - from));
        settle();
    }
    QTest::mouseRelease(&landscape(), Qt::LeftButton, {}, to);
    settle();
}

ui::LandscapeView& Window::landscape() {
    return *window.workspace().landscapeCard().landscape().views().front();
}

ui::Scene Window::scene() {
    const std::optional<ui::Scene> shown = landscape().scene();
    if (!shown) throw std::runtime_error("The landscape shows nothing.");
    return *shown;
}

QWidget& Window::page(const QString& name) {
    window.workspace().showPage(name);
    settle();
    auto* found = window.findChild<QWidget*>(name);
    if (found == nullptr) throw std::runtime_error("No page " + name.toStdString());
    return *found;
}

QString Window::textOf(const QString& name) {
    const QWidget& shown = page(name);
    QStringList parts;
    if (const auto* browser = qobject_cast<const QTextBrowser*>(&shown))
        parts << browser->toPlainText();
    for (const auto* browser : shown.findChildren<QTextBrowser*>())
        parts << browser->toPlainText();
    for (const auto* label : shown.findChildren<QLabel*>())
        parts << label->text();
    for (const auto* table : shown.findChildren<QTableView*>())
        for (int row = 0; row < table->model()->rowCount(); ++row) {
            QStringList cells;
            for (int column = 0; column < table->model()->columnCount(); ++column)
                cells << table->model()->index(row, column).data().toString();
            parts << cells.join('\t');
        }
    return parts.join('\n');
}

QString Window::answer(const QString& button, const std::function<void()>& act) {
    QString question;
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
        if (box == nullptr) return;
        question = box->text();
        QAbstractButton* chosen = nullptr;
        for (QAbstractButton* choice : box->buttons())
            if (choice->text().remove('&') == button) chosen = choice;
        EXPECT_NE(chosen, nullptr) << question.toStdString();
        if (chosen != nullptr) chosen->click();
        box->close();
    });
    watch.start(5);
    act();
    EXPECT_TRUE(QTest::qWaitFor([&] { return !question.isEmpty(); }, 60'000));
    return question;
}

void Window::choose(const QString& menu, const QString& item) {
    for (const QMenu* each : window.findChildren<QMenu*>()) {
        if (each->title().remove('&') != menu) continue;
        for (QAction* action : each->actions())
            if (action->text().remove('&') == item) {
                action->trigger();
                return;
            }
    }
    throw std::runtime_error("No menu item " + item.toStdString());
}

void Window::saveInDialog(const QString& path, const std::function<void()>& act) {
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
        if (dialog == nullptr) return;
        dialog->findChild<QLineEdit*>("fileNameEdit")->setText(path);
        static_cast<QDialog*>(dialog)->accept();
    });
    watch.start(5);
    act();
}

QString Window::write(const QString& name, const QByteArray& bytes) const {
    QFile file(folder.filePath(name));
    EXPECT_TRUE(file.open(QIODevice::WriteOnly));
    file.write(bytes);
    return file.fileName();
}

} // namespace kktlab::testing
