#include "ui/lessons/library.h"

#include "parser/text/encoding.h"
#include "ui/theme/text.h"

#include <QDir>
#include <QRegularExpression>

namespace kktlab::ui {
namespace {

std::vector<std::string> textsIn(const QString& folder) {
    std::vector<std::string> texts;
    const QDir files(":/resources/" + folder);
    QStringList names = files.entryList(QDir::Files);
    std::ranges::sort(names, parser::naturalLess, &QString::toStdString);
    for (const QString& name : names)
        texts.push_back(resourceText(files.filePath(name)));
    return texts;
}

QString afterPrefix(const std::string& text, const QString& prefix) {
    return QRegularExpression("^" + prefix + "(.*)$", QRegularExpression::MultilineOption)
        .match(qt(text))
        .captured(1)
        .trimmed();
}

} // namespace

std::string resourceText(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : std::string();
}

std::vector<Example> builtInExamples() {
    std::vector<Example> examples;
    for (const std::string& file : textsIn("examples")) {
        // The lines that begin with ## are for the gallery, and stay out of the editor.
        const QString text =
            qt(file).remove(QRegularExpression("^## .*\n", QRegularExpression::MultilineOption));
        examples.push_back({afterPrefix(file, "title "), afterPrefix(file, "## Group:"),
                            afterPrefix(file, "## Watch:"), afterPrefix(file, "## Verdict:"),
                            text.toStdString()});
    }
    return examples;
}

std::vector<LessonFile> builtInLessons() {
    std::vector<LessonFile> lessons;
    for (const std::string& text : textsIn("lessons"))
        lessons.push_back({afterPrefix(text, "# "), text});
    return lessons;
}

} // namespace kktlab::ui
