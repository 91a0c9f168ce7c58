#include "ui/editor/editor.h"

#include "ui/editor/completions.h"
#include "ui/theme/text.h"

#include <QAbstractItemView>
#include <QMimeData>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>

namespace kktlab::ui {

namespace {

/// Highlighting lays out every line, which for millions of them takes gigabytes.
constexpr int mostHighlightedLines = 50000;

} // namespace

Editor::Editor(Workbench& bench, QWidget* parent)
    : QPlainTextEdit(parent), m_bench(bench), m_highlighter(bench.document.textDocument()),
      m_completer(&m_words), m_refresher(bench, *this, [this] { refresh(); }) {
    setDocument(bench.document.textDocument());
    setTabChangesFocus(true);
    setMouseTracking(true);
    setFrameShape(QFrame::NoFrame);
    setMinimumSize(40, 30);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setPlaceholderText("minimize (x - 1)^2 + y^2\nsubject to x + y >= 2");
    document()->setDocumentMargin(2);
    // Qt's time to wrap at words grows with the square of a word's length.
    connect(document(), &QTextDocument::contentsChange, this, [this] {
        setWordWrapMode(document()->characterCount() > 50000
                            ? QTextOption::WrapAnywhere
                            : QTextOption::WrapAtWordBoundaryOrAnywhere);
    });
    m_completer.setWidget(this);
    m_completer.setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    connect(&m_completer, qOverload<const QString&>(&QCompleter::activated), this,
            &Editor::complete);
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &Editor::markText);
    connect(&bench.document, &Document::aboutToHold, this, &Editor::prepareFor);
    connect(&bench.document, &Document::wasReset, this, [this] {
        if (m_highlighter.document() == nullptr && blockCount() <= mostHighlightedLines)
            m_highlighter.setDocument(document());
        moveCursor(QTextCursor::Start);
    });
    m_refresher.on(bench.timeline, &Timeline::highlightChanged);
}

QTextCursor Editor::cursorAt(const parser::Span& span) const {
    const std::string text = m_bench.document.text();
    const auto position = [&text](std::size_t offset) {
        return static_cast<int>(qt(std::string_view(text).substr(0, offset)).size());
    };
    QTextCursor cursor(document());
    cursor.setPosition(position(span.begin));
    cursor.setPosition(position(span.end), QTextCursor::KeepAnchor);
    return cursor;
}

void Editor::refresh() {
    const Theme& theme = m_bench.theme();
    if (document()->defaultFont() != theme.monoFont()) {
        setFont(theme.monoFont());
        document()->setDefaultFont(theme.monoFont());
    }
    m_highlighter.setTheme(theme);
    m_marks.clear();
    const auto mark = [&](const parser::Span& span, const QColor& colour, bool underlined) {
        QTextCharFormat format;
        format.setBackground(withAlpha(colour, 0.16));
        format.setUnderlineStyle(underlined ? QTextCharFormat::WaveUnderline
                                            : QTextCharFormat::NoUnderline);
        format.setUnderlineColor(colour);
        m_marks.append({cursorAt(span), format});
    };
    const Study* study = m_bench.study();
    if (const std::optional<parser::Diagnostic>& error = m_bench.session.error()) {
        mark(error->span, theme.bad(), true);
    } else if (study != nullptr && study->text == m_bench.document.text()) {
        for (const parser::Diagnostic& note : study->model->notes)
            mark(note.span, theme.warning(), true);
        const Index row = m_bench.timeline.highlight().row;
        const std::vector<solver::Constraint>& constraints =
            study->problem->structure().constraints;
        for (std::size_t k = 0; k < constraints.size(); ++k)
            if (row >= constraints[k].firstRow &&
                row < constraints[k].firstRow + constraints[k].rowCount)
                mark(study->model->constraints[k].span, theme.accent(), false);
    }
    markText();
}

void Editor::markText() {
    setExtraSelections(m_marks + bracketMarks());
}

QList<QTextEdit::ExtraSelection> Editor::bracketMarks() const {
    const QString brackets = "([{)]}";
    for (const int place : {textCursor().position() - 1, textCursor().position()}) {
        const qsizetype kind = brackets.indexOf(document()->characterAt(place));
        if (kind < 0 || !hasFocus()) continue;
        const int way = kind < 3 ? 1 : -1;
        int depth = 0;
        for (int other = place;
             other >= 0 && other < document()->characterCount() && std::abs(other - place) < 20000;
             other += way) {
            const QChar character = document()->characterAt(other);
            depth += static_cast<int>(character == brackets[kind]) -
                     static_cast<int>(character == brackets[(kind + 3) % 6]);
            if (depth > 0) continue;
            QList<QTextEdit::ExtraSelection> marks;
            for (const int position : {place, other}) {
                marks.append({QTextCursor(document()), {}});
                marks.last().cursor.setPosition(position);
                marks.last().cursor.setPosition(position + 1, QTextCursor::KeepAnchor);
                marks.last().format.setBackground(withAlpha(m_bench.theme().accent(), 0.28));
            }
            return marks;
        }
    }
    return {};
}

QString Editor::wordBeforeCursor() const {
    static const QRegularExpression word(R"([\p{L}_][\p{L}\p{N}_]*$)");
    return word.match(textCursor().block().text().left(textCursor().positionInBlock()).right(60))
        .captured();
}

QStringList Editor::completions() const {
    QStringList words = wordsAfter(textCursor().block().text().left(textCursor().positionInBlock()),
                                   toPlainText(), m_bench.study());
    const QString prefix = wordBeforeCursor();
    words.removeIf(
        [&prefix](const QString& word) { return !word.startsWith(prefix) || word == prefix; });
    return words;
}

void Editor::offerCompletions(bool asked) {
    const QStringList words =
        asked || wordBeforeCursor().size() >= 3 ? completions() : QStringList();
    if (words.isEmpty()) {
        m_completer.popup()->hide();
        return;
    }
    m_words.setStringList(words);
    m_completer.popup()->setFont(font());
    QRect place = cursorRect();
    place.setWidth(m_completer.popup()->sizeHintForColumn(0) + m_bench.theme().px(24));
    m_completer.complete(place);
    m_completer.popup()->setCurrentIndex(asked ? m_completer.completionModel()->index(0, 0)
                                               : QModelIndex());
}

void Editor::complete(const QString& word) {
    insertPlainText(word.mid(wordBeforeCursor().size()));
    m_completer.popup()->hide();
}

void Editor::keyPressEvent(QKeyEvent* event) {
    const bool isReturn = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (m_completer.popup()->isVisible() &&
        (isReturn || event->key() == Qt::Key_Tab || event->key() == Qt::Key_Escape)) {
        // Return takes a suggestion only if one was chosen, so that it can still end a line.
        const QModelIndex chosen = m_completer.popup()->currentIndex();
        m_completer.popup()->hide();
        if (event->key() == Qt::Key_Escape) return;
        if (chosen.isValid() || !isReturn) {
            complete(chosen.isValid() ? chosen.data().toString() : m_words.stringList().value(0));
            return;
        }
    }
    if (event->key() == Qt::Key_Space && event->modifiers().testFlag(Qt::ControlModifier)) {
        offerCompletions(true);
    } else if (isReturn) {
        // Shift+Return would insert a line separator, which is no line of the text.
        insertPlainText("\n");
        ensureCursorVisible();
    } else {
        QPlainTextEdit::keyPressEvent(event);
        if (!event->text().isEmpty() && event->text().front().isLetterOrNumber())
            offerCompletions(false);
        else if (event->key() != Qt::Key_Shift)
            m_completer.popup()->hide();
    }
}

void Editor::mouseMoveEvent(QMouseEvent* event) {
    QPlainTextEdit::mouseMoveEvent(event);
    const Study* study = m_bench.study();
    if (study == nullptr || m_bench.session.error()) return;
    const QTextCursor under = cursorForPosition(event->position().toPoint());
    Highlight highlight;
    for (std::size_t k = 0; k < study->model->constraints.size(); ++k) {
        const parser::Span& span = study->model->constraints[k].span;
        if (span.line == under.blockNumber() + 1 && span.column <= under.positionInBlock() + 1)
            highlight.row = study->problem->structure().constraints[k].firstRow;
    }
    m_bench.timeline.setHighlight(highlight);
}

void Editor::leaveEvent(QEvent* /*event*/) {
    m_bench.timeline.setHighlight({});
}

bool Editor::canInsertFromMimeData(const QMimeData* source) const {
    // A dropped file is for the window to open.
    return !source->hasUrls() && QPlainTextEdit::canInsertFromMimeData(source);
}

void Editor::insertFromMimeData(const QMimeData* source) {
    prepareFor(blockCount() + source->text().count('\n'));
    QPlainTextEdit::insertFromMimeData(source);
}

void Editor::prepareFor(qsizetype lines) {
    if (lines > mostHighlightedLines) m_highlighter.setDocument(nullptr);
}

QMimeData* Editor::createMimeDataFromSelection() const {
    auto* copy = new QMimeData;
    copy->setText(textCursor().selectedText().replace(QChar::ParagraphSeparator, '\n'));
    return copy;
}

} // namespace kktlab::ui
