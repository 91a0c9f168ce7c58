#include "ui/panels/options_panel.h"

#include "ui/theme/text.h"
#include "ui/widgets/card.h"
#include "ui/widgets/wheel_guard.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

namespace kktlab::ui {

OptionsPanel::OptionsPanel(Workbench& bench, QWidget* parent)
    : QScrollArea(parent), m_bench(bench), m_refresher(bench, *this, [this] { refresh(); }) {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_refresher.on(bench.timeline, &Timeline::moved);
}

void OptionsPanel::refresh() {
    const Study* study = m_bench.study();
    if (study == nullptr) return;
    const solver::RunSpec& spec = study->runs[m_bench.timeline.focus()].spec;
    if (std::exchange(m_method, spec.method) != spec.method) rebuild(*spec.method);
    // What was half typed for one run must not be applied to another.
    if (std::exchange(m_run, m_bench.timeline.focus()) != m_bench.timeline.focus())
        for (QLineEdit* edit : findChildren<QLineEdit*>())
            edit->setModified(false);
    for (const auto& field : m_fields)
        field(spec.settings);
}

void OptionsPanel::rebuild(const solver::Method& method) {
    m_fields.clear();
    auto* page = new QWidget;
    m_form = new QFormLayout(page);
    m_form->setContentsMargins(2, 4, 6, 4);
    m_form->setVerticalSpacing(4);
    addRunButtons();
    const std::vector<const solver::Option*> options = method.options();
    for (const solver::Option* option : options)
        if (!option->isSafeguard()) addField(*option);

    auto* derivatives = new QComboBox;
    derivatives->setObjectName("derivatives");
    derivatives->setToolTip(plainTip("How gradients and Hessians are found, for all runs: exactly, "
                                     "or by central or forward differences"));
    for (const std::string_view name : solver::derivativeNames)
        derivatives->addItem(qt(name));
    connect(derivatives, &QComboBox::activated, this, [this](int index) {
        m_bench.session.setDerivatives(static_cast<solver::Derivatives>(index));
    });
    m_fields.emplace_back([this, derivatives](const solver::Settings&) {
        derivatives->setCurrentIndex(static_cast<int>(m_bench.session.derivatives()));
    });
    m_form->addRow("derivatives", derivatives);

    if (std::ranges::any_of(options, &solver::Option::isSafeguard))
        m_form->addRow(new QLabel("<b>Safeguards</b>"));
    for (const solver::Option* option : options)
        if (option->isSafeguard()) addField(*option);
    QLabel* citation = plainLabelWidget(true);
    citation->setText(qt(method.citation));
    citation->setEnabled(false);
    m_form->addRow(citation);
    for (QComboBox* choices : page->findChildren<QComboBox*>())
        WheelGuard::protect(*choices);
    setWidget(page);
    page->setAutoFillBackground(false);
}

void OptionsPanel::addRunButtons() {
    QToolButton* copy = toolButton(
        "Add a copy", "Run this method a second time, to compare two sets of options", "chip");
    QToolButton* remove = toolButton("Remove", "Take this run away", "chip");
    connect(copy, &QToolButton::clicked, this, [this] {
        m_bench.changeRuns([this](std::vector<solver::RunSpec>& runs) {
            runs.push_back(runs[std::min(m_bench.timeline.focus(), runs.size() - 1)]);
            m_bench.timeline.setFocus(runs.size() - 1);
        });
    });
    connect(remove, &QToolButton::clicked, this, [this] {
        m_bench.changeRuns([this](std::vector<solver::RunSpec>& runs) {
            runs.erase(runs.begin() +
                       static_cast<Index>(std::min(m_bench.timeline.focus(), runs.size() - 1)));
        });
    });
    auto* row = new QHBoxLayout;
    row->setSpacing(6);
    row->addWidget(copy);
    row->addWidget(remove);
    row->addStretch();
    m_form->addRow(row);
}

void OptionsPanel::addField(const solver::Option& option) {
    const QString label = qt(option.name).replace('_', ' ');
    QWidget* field = nullptr;
    if (option.kind == solver::OptionKind::Switch) {
        auto* box = new QCheckBox(label);
        connect(box, &QCheckBox::clicked, this,
                [this, &option](bool on) { setValue(option, on ? 1 : 0); });
        m_fields.emplace_back([box, &option](const solver::Settings& settings) {
            box->setChecked(settings.valueOf(option) != 0);
        });
        m_form->addRow(field = box);
    } else if (option.kind == solver::OptionKind::Choice) {
        auto* choices = new QComboBox;
        for (const std::string_view choice : option.choices)
            choices->addItem(qt(choice));
        connect(choices, &QComboBox::activated, this,
                [this, &option](int index) { setValue(option, index); });
        m_fields.emplace_back([choices, &option](const solver::Settings& settings) {
            choices->setCurrentIndex(static_cast<int>(settings.valueOf(option)));
        });
        m_form->addRow(label, field = choices);
    } else {
        auto* edit = new QLineEdit;
        connect(edit, &QLineEdit::editingFinished, this, [this, edit, &option] {
            if (!edit->isModified()) return;
            edit->setModified(false);
            if (const std::optional<double> value =
                    solver::parseOptionValue(option, edit->text().trimmed().toStdString()))
                setValue(option, *value);
            else
                Q_EMIT m_bench.notice(
                    QString("%1 must be %2.")
                        .arg(qt(option.name), qt(solver::allowedValuesInWords(option))));
            m_refresher.invalidate();
        });
        m_fields.emplace_back([edit, &option](const solver::Settings& settings) {
            if (!edit->isModified())
                edit->setText(qt(solver::optionValueText(option, settings.valueOf(option))));
        });
        m_form->addRow(label, field = edit);
    }
    field->setObjectName(qt(option.name));
    field->setToolTip(plainTip(qt(option.help)));
    if (option.kind != solver::OptionKind::Real && option.kind != solver::OptionKind::Integer)
        field->setFocusPolicy(Qt::TabFocus);
}

void OptionsPanel::setValue(const solver::Option& option, double value) {
    m_bench.changeRuns([&](std::vector<solver::RunSpec>& runs) {
        const std::size_t focus = m_bench.timeline.focus();
        if (focus >= runs.size() || runs[focus].method != m_method) return;
        solver::Settings& settings = runs[focus].settings;
        settings.unset(option);
        if (settings.valueOf(option) != value) settings.setValue(option, value);
    });
    m_refresher.invalidate();
}

} // namespace kktlab::ui
