#pragma once

#include <QFrame>

class QAction;
class QHBoxLayout;
class QLabel;
class QStackedWidget;
class QTabBar;
class QToolButton;
class QVBoxLayout;

namespace kktlab::ui {

/// A rounded panel with a header, and one or more pages behind tabs.
class Card : public QFrame {
public:
    explicit Card(QWidget* parent = nullptr);

    /// The page's object name is what lessons and exports call it.
    void addPage(QWidget* page, const QString& name, const QString& title,
                 const QString& help = {});
    /// Returns whether there is such a page.
    bool showPage(const QString& name);
    void setPageVisible(const QString& name, bool visible);

    /// To the right of the tabs.
    [[nodiscard]] QHBoxLayout& header() { return *m_header; }
    /// The header, the pages, and whatever is added below them.
    [[nodiscard]] QVBoxLayout& column() { return *m_column; }

private:
    [[nodiscard]] int indexOf(const QString& name) const;

    QVBoxLayout* m_column;
    QHBoxLayout* m_header;
    QTabBar* m_tabs;
    QStackedWidget* m_pages;
};

/// A flat button that takes the focus only from the keyboard.
QToolButton* toolButton(const QString& text, const QString& help, const QString& look = {});

/// A label that never reads its text as markup, and never widens its layout.
QLabel* plainLabelWidget(bool wraps);

/// Removes and deletes every widget of a layout.
void clearLayout(QLayout& layout);

} // namespace kktlab::ui
