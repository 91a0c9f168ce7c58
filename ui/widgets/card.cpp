#include "ui/widgets/card.h"

#include "ui/theme/text.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QStackedWidget>
#include <QTabBar>
#include <QToolButton>

namespace kktlab::ui {

Card::Card(QWidget* parent)
    : QFrame(parent), m_column(new QVBoxLayout(this)), m_header(new QHBoxLayout),
      m_tabs(new QTabBar), m_pages(new QStackedWidget) {
    setObjectName("card");
    m_tabs->setDrawBase(false);
    m_tabs->setExpanding(false);
    m_tabs->setFocusPolicy(Qt::TabFocus);
    m_tabs->hide();
    m_header->setSpacing(2);
    m_header->addWidget(m_tabs);
    m_column->setContentsMargins(10, 5, 8, 6);
    m_column->setSpacing(3);
    m_column->addLayout(m_header);
    m_column->addWidget(m_pages, 1);
    connect(m_tabs, &QTabBar::currentChanged, m_pages, &QStackedWidget::setCurrentIndex);
}

void Card::addPage(QWidget* page, const QString& name, const QString& title, const QString& help) {
    page->setObjectName(name);
    m_pages->addWidget(page);
    m_tabs->setTabToolTip(m_tabs->addTab(title), plainTip(help));
    if (title.isEmpty()) return;
    page->setAccessibleName(title);
    m_tabs->show();
}

int Card::indexOf(const QString& name) const {
    for (int index = 0; index < m_pages->count(); ++index)
        if (m_pages->widget(index)->objectName() == name) return index;
    return -1;
}

bool Card::showPage(const QString& name) {
    const int index = indexOf(name);
    if (index >= 0) m_tabs->setCurrentIndex(index);
    return index >= 0;
}

void Card::setPageVisible(const QString& name, bool visible) {
    m_tabs->setTabVisible(indexOf(name), visible);
}

QToolButton* toolButton(const QString& text, const QString& help, const QString& look) {
    auto* button = new QToolButton;
    button->setText(plainLabel(text));
    button->setToolTip(plainTip(help));
    button->setAccessibleName(text.size() > 2 ? text : help);
    button->setObjectName(look);
    button->setFocusPolicy(Qt::TabFocus);
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

QLabel* plainLabelWidget(bool wraps) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    label->setWordWrap(wraps);
    return label;
}

void clearLayout(QLayout& layout) {
    while (const std::unique_ptr<QLayoutItem> item{layout.takeAt(0)}) {
        if (item->widget() == nullptr) continue;
        // It may be the sender of the signal that led here.
        item->widget()->hide();
        item->widget()->deleteLater();
    }
}

} // namespace kktlab::ui
