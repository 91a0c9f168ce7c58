#include "tests/ui/window_fixture.h"
#include "ui/export/animation.h"
#include "ui/export/pictures.h"
#include "ui/export/standalone_views.h"
#include "ui/export/table_text.h"
#include "ui/landscape/landscape_card.h"

#include <QBuffer>
#include <QImageReader>
#include <QLabel>
#include <QTableView>
#include <QXmlStreamReader>

namespace kktlab::testing {
namespace {

using Export = Window;

TEST_F(Export, KeepsAUsersTitleAsTextInThePanelsAndInSvg) {
    const QString title = "<b>A & B</b> \"%1\" <img src=x>";
    open("title " + title.toStdString() + "\n" + std::string(corner));
    EXPECT_TRUE(std::ranges::any_of(window.findChildren<QLabel*>(), [&](const QLabel* label) {
        return label->text() == title && label->textFormat() == Qt::PlainText;
    }));

    QXmlStreamReader svg(
        ui::pictureOf(window.workspace().landscapeCard().landscape(), "svg", title, 1));
    QStringList texts;
    int lines = 0;
    while (!svg.atEnd()) {
        svg.readNext();
        if (svg.isCharacters()) texts << svg.text().toString().trimmed();
        if (svg.isStartElement() && (svg.name() == u"polyline" || svg.name() == u"path")) ++lines;
    }
    EXPECT_FALSE(svg.hasError());
    EXPECT_TRUE(texts.contains(title) && texts.contains("disc"));
    EXPECT_GT(lines, 20);
}

TEST_F(Export, WritesPngPdfAndGif) {
    QWidget& view = window.workspace().landscapeCard().landscape();
    EXPECT_EQ(QImage::fromData(ui::pictureOf(view, "png", "T", 2)).size(), view.size() * 2);
    EXPECT_TRUE(ui::pictureOf(view, "pdf", "T", 1).contains("/Font"));

    open("min (x - 1)^2 + y^2; x <= 0.5\nmethod ipm: max_iterations = 3");
    bench.timeline.goTo(1);
    QByteArray gif =
        ui::animationOf(bench, view, [](int, int) { return true; }).value_or(QByteArray());
    QBuffer buffer(&gif);
    QImageReader frames(&buffer, "gif");
    EXPECT_GT(frames.imageCount(), 3);
    const QImage first = frames.read().copy();
    EXPECT_NE(first, frames.read());
    EXPECT_EQ(ui::animationOf(bench, view, [](int done, int) { return done < 2; }), std::nullopt);
    EXPECT_EQ(bench.timeline.step(), 1);
}

TEST_F(Export, WritesWellFormedSvgWhateverTheTitleHolds) {
    open("title a\001b\nmin x^2");
    QXmlStreamReader svg(ui::pictureOf(window, "svg", "a\001b", 1));
    while (!svg.atEnd())
        svg.readNext();
    EXPECT_FALSE(svg.hasError()) << svg.errorString().toStdString();
}

TEST_F(Export, GivesNoBytesForAPictureThatMemoryCannotHold) {
    EXPECT_TRUE(ui::pictureOf(window, "png", "T", 1e6).isEmpty());
}

TEST_F(Export, WritesFromTheMenuOnlyWhatTheTextSays) {
    const auto exportBoth = [this] {
        saveInDialog(folder.filePath("a.csv"), [&] { choose("Export the run", "Table as CSV…"); });
        saveInDialog(folder.filePath("a.png"), [&] { choose("Export a picture", "KKT error"); });
        return QDir(folder.path()).entryList({"a.*"});
    };
    type("min (x - 7)^2 +");
    EXPECT_EQ(exportBoth(), QStringList());
    type("min (x - 7)^2");
    EXPECT_EQ(exportBoth(), (QStringList{"a.csv", "a.png"}));
    EXPECT_THAT(fileText(folder.filePath("a.csv").toStdString()), ::testing::HasSubstr(",49,"));
    EXPECT_TRUE(hasInk(QImage(folder.filePath("a.png"))));
}

TEST(TableText, KeepsTextAsText) {
    const ui::Table table = ui::Table::of({{.title = "=1+1", .numeric = false}, {"v"}},
                                          {{{R"(a,"b" \input{x} 5% $_&#)"}, ui::numberCell(-0.1)}});
    EXPECT_THAT(ui::csvOf(table).toStdString(),
                ::testing::AllOf(::testing::HasSubstr("'=1+1"),
                                 ::testing::HasSubstr(R"("a,""b"" \input{x} 5% $_&#",-0.1)")));
    const QByteArray latex = ui::latexOf(table);
    EXPECT_FALSE(latex.contains("\\input"));
    EXPECT_TRUE(latex.contains(R"(5\% \$\_\&\#)")) << latex.toStdString();
}

TEST_F(Export, LeavesNothingOfAPanelScrolledAway) {
    open(joined(hs071, "\nmethod barrier\nmethod quadratic"));
    bench.timeline.setFocus(1);
    const std::unique_ptr<QWidget> panel = ui::makeView(bench, "steps", {400, 100});
    ui::fitToContents(*panel, bench);
    const auto* table = panel->findChild<QTableView*>();
    const QModelIndex last =
        table->model()->index(table->model()->rowCount() - 1, table->model()->columnCount() - 1);
    EXPECT_GT(last.row(), 10);
    EXPECT_TRUE(table->viewport()->rect().contains(
        table->visualRect(table->model()->index(0, 0)).united(table->visualRect(last))));
}

} // namespace
} // namespace kktlab::testing
