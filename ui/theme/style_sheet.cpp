// How the theme dresses Qt's own widgets.

#include "ui/theme/theme.h"

#include <QApplication>
#include <QPalette>
#include <QStyle>
#include <QToolTip>
#include <array>

namespace kktlab::ui {
namespace {

QString styleSheetFor(const Theme& theme) {
    QString sheet = R"(
                QMenuBar { background: @window; }
        QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
        QCheckBox::indicator:unchecked { border: 1px solid @muted; border-radius: 2px; background: @card; }
        QMenuBar::item { padding: 4px 9px; border-radius: 4px; }
        QMenuBar::item:selected { background: @border; }
        #notice { background: @text; color: @card; border-radius: 8px; padding: 8px 14px; }
        QSplitter::handle { background: transparent; }
        #card { background: @card; border: 1px solid @border; border-radius: 8px; }
        #card QAbstractScrollArea { border: none; background: @card; }
        QTabBar::tab { background: transparent; color: @muted; padding: 4px 1px; margin-right: 13px; border-bottom: 2px solid transparent; font-weight: 600; }
        QTabBar::tab:selected { color: @text; border-bottom-color: @accent; }
        QTabBar::tab:hover, QTabBar::tab:focus { color: @accent; }
        QTabBar::tab:only-one { border-bottom-color: transparent; }
        QToolButton { border: 1px solid transparent; border-radius: 6px; padding: 3px 7px; color: @text; background: transparent; }
        QToolButton:hover { background: @grid; }
        QToolButton:checked { background: @border; }
        QToolButton:focus { border-color: @accent; }
        QToolButton:disabled { color: @faint; }
        QToolButton::menu-indicator { image: none; width: 0; }
        QToolButton#chip { background: @card; border-color: @border; padding: 4px 11px; }
        QToolButton#chip:hover, QToolButton#chip:focus { border-color: @accent; }
        QToolButton#title { font-weight: 600; padding: 3px 2px; }
        QToolButton#quiet { color: @muted; }
        QHeaderView { background: @card; }
        QHeaderView::section { background: @card; color: @muted; border: none; border-bottom: 1px solid @border; padding: 2px 5px; font-weight: 600; }
        QHeaderView::section:vertical { border-bottom: none; }
        QTableCornerButton::section { background: @card; border: none; }
        QScrollBar { background: transparent; }
        QScrollBar:vertical { width: 9px; }
        QScrollBar:horizontal { height: 9px; }
        QScrollBar::handle { background: @border; border-radius: 3px; margin: 1px; }
        QScrollBar::handle:vertical { min-height: 24px; }
        QScrollBar::handle:horizontal { min-width: 24px; }
        QScrollBar::handle:hover { background: @faint; }
        QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
        QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
        QSlider { min-height: 20px; }
        QSlider::groove:horizontal { height: 4px; background: @border; border-radius: 2px; }
        QSlider::sub-page:horizontal { background: @accent; border-radius: 2px; }
        QSlider::handle:horizontal { width: 16px; margin: -6px 0; border-radius: 8px; background: @accent; }
        QSlider::handle:horizontal:focus { background: @text; }
    )";
    const std::array<std::pair<const char*, QColor>, 8> colours{{{"@window", theme.window()},
                                                                 {"@card", theme.card()},
                                                                 {"@border", theme.border()},
                                                                 {"@grid", theme.grid()},
                                                                 {"@text", theme.text()},
                                                                 {"@muted", theme.muted()},
                                                                 {"@faint", theme.faint()},
                                                                 {"@accent", theme.accent()}}};
    for (const auto& [name, colour] : colours)
        sheet.replace(name, colour.name());
    return sheet;
}

} // namespace

void applyTheme(const Theme& theme) {
    QPalette palette(theme.card(), theme.window());
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, theme.text());
        palette.setColor(QPalette::Disabled, role, theme.faint());
    }
    palette.setColor(QPalette::Base, theme.card());
    palette.setColor(QPalette::ToolTipBase, theme.card());
    palette.setColor(QPalette::AlternateBase, theme.window());
    palette.setColor(QPalette::Highlight, theme.accent());
    palette.setColor(QPalette::HighlightedText, theme.card());
    palette.setColor(QPalette::Link, theme.accent());
    palette.setColor(QPalette::PlaceholderText, theme.faint());
    if (qApp->styleSheet().isEmpty()) QApplication::setStyle("Fusion");
    QApplication::setPalette(palette);
    QApplication::setFont(theme.font());
    QToolTip::setPalette(palette);
    QToolTip::setFont(theme.font());
    qApp->setStyleSheet(styleSheetFor(theme));
}

} // namespace kktlab::ui
