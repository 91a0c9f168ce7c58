#pragma once

#include "ui/editor/highlighter.h"
#include "ui/session/refresher.h"

#include <QCompleter>
#include <QPlainTextEdit>
#include <QStringListModel>

namespace kktlab::ui {

/// The problem's text, with errors underlined, brackets matched and names completed.
class Editor final : public QPlainTextEdit {
public:
    explicit Editor(Workbench& bench, QWidget* parent = nullptr);

    /// A cursor that selects what a diagnostic points at.
    [[nodiscard]] QTextCursor cursorAt(const parser::Span& span) const;
    /// The names, functions and keywords that could go on from the word at the cursor.
    [[nodiscard]] QStringList completions() const;

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    [[nodiscard]] bool canInsertFromMimeData(const QMimeData* source) const override;
    void insertFromMimeData(const QMimeData* source) override;
    [[nodiscard]] QMimeData* createMimeDataFromSelection() const override;

private:
    void refresh();
    void prepareFor(qsizetype lines);
    void markText();
    [[nodiscard]] QList<QTextEdit::ExtraSelection> bracketMarks() const;
    [[nodiscard]] QString wordBeforeCursor() const;
    void offerCompletions(bool asked);
    void complete(const QString& word);

    Workbench& m_bench;
    Highlighter m_highlighter;
    QStringListModel m_words;
    QCompleter m_completer;
    QList<QTextEdit::ExtraSelection> m_marks;
    Refresher m_refresher;
};

} // namespace kktlab::ui
