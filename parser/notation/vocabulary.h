#pragma once

#include "parser/notation/outline.h"
#include "parser/text/words.h"

#include <map>

namespace kktlab::parser {

/// What each name in a text is, decided from the whole text before any expression is parsed.
class Vocabulary {
public:
    /// Throws `InputError` for a name that is defined twice or in terms of itself, started but not
    /// used, or that looks like other names run together.
    explicit Vocabulary(const Outline& outline);

    /// In natural order.
    [[nodiscard]] const std::vector<std::string>& variables() const { return m_variables; }
    /// Params and lets, each after those that it uses.
    [[nodiscard]] const std::vector<const NamedItem*>& definitionOrder() const { return m_order; }
    /// The value of pi or e, unless the text has taken the name for itself.
    [[nodiscard]] std::optional<double> builtInConstant(const std::string& name) const;
    [[nodiscard]] static bool isFunction(const std::string& name);
    [[nodiscard]] bool isVariable(const std::string& name) const;
    [[nodiscard]] bool isDefinition(const std::string& name) const;
    /// Whether the name before a bracket is a factor, and not a function that we do not know.
    [[nodiscard]] bool isFactor(const std::string& name) const;
    /// Whether the name is a long word that appears just once, and so may be prose.
    [[nodiscard]] bool isStrayWord(const std::string& name) const;

private:
    struct Entry {
        const NamedItem* definition = nullptr;
        const Token* firstUse = nullptr;
        int uses = 0;
        bool started = false;
        bool usedWithoutBracket = false;
        bool needed = false; ///< by the objective or a constraint
    };

    void declare(const Outline& outline);
    void noteUses(Tokens expression);
    void orderDefinitions(const Outline& outline);
    void markNeeded(const Outline& outline);
    void checkIsVariable(const Token& name, std::string_view statement) const;
    void checkNotRunTogether(const std::string& name, const Entry& entry) const;
    [[nodiscard]] const Entry* find(const std::string& name) const;

    std::map<std::string, Entry, std::less<>> m_entries;
    std::vector<std::string> m_variables;
    std::vector<const NamedItem*> m_order;
};

} // namespace kktlab::parser
