#include "parser/notation/characters.h"

#include "parser/text/encoding.h"

#include <algorithm>
#include <map>
#include <string>

namespace kktlab::parser {
namespace {

bool isAmong(char32_t character, std::u32string_view set) {
    return set.find(character) != std::u32string_view::npos;
}

bool holdsAny(std::string_view text, std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(
        parts, [text](std::string_view part) { return text.find(part) != std::string_view::npos; });
}

std::string without(std::string_view text, std::string_view part) {
    std::string rest;
    for (std::size_t place = 0; (place = text.find(part)) != std::string_view::npos;
         text.remove_prefix(place + part.size()))
        rest += text.substr(0, place);
    return rest.append(text);
}

/// Unicode's mathematical alphabets repeat A-Z, a-z, the Greek letters and the digits in each
/// style.
char32_t fromMathematicalAlphabet(char32_t character) {
    if (character < 0x1D6A4) {
        const char32_t place = (character - 0x1D400) % 52;
        return place < 26 ? 'A' + place : 'a' + place - 26;
    }
    if (character >= 0x1D7CE) return '0' + (character - 0x1D7CE) % 10;
    if (character < 0x1D6A8 || character > 0x1D7C9) return character;
    const char32_t place = (character - 0x1D6A8) % 58;
    if (place < 25) return U'Α' + place;
    return place > 25 && place < 51 ? U'α' + place - 26 : character;
}

} // namespace

char32_t plainCharacter(char32_t character) {
    if (character < 0x80) return isAmong(character, U"\t\v\f\r") ? ' ' : character;
    if (character >= 0x1D400 && character <= 0x1D7FF) return fromMathematicalAlphabet(character);
    if (character >= 0xFF01 && character <= 0xFF5E) return character - 0xFEE0;
    if ((character >= 0x2000 && character <= 0x200A) ||
        isAmong(character, U"\u00A0\u202F\u205F\u3000"))
        return ' ';
    if (isAmong(character, U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\u2061\uFEFF")) return 0;
    if (isAmong(character, U"−–—‐‑‒")) return '-';
    if (isAmong(character, U"×·⋅∙∗•\u2062")) return '*';
    if (isAmong(character, U"÷⁄∕")) return '/';
    switch (character) {
    case U'ℎ': return 'h';
    case U'µ': return U'μ';
    case U'ˆ': return '^';
    case U'∣': return '|';
    default: return character;
    }
}

bool isNameLetter(char32_t character) {
    const bool latin =
        character >= 0xC0 && character <= 0x17F && character != 0xD7 && character != 0xF7;
    const bool greek = (character >= 0x391 && character <= 0x3C9 && character != U'π') ||
                       isAmong(character, U"ϑϕϵℓ");
    return isAsciiLetter(character) || character == '_' || latin || greek;
}

char superscriptOf(char32_t character) {
    const std::size_t place = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻").find(character);
    return place == std::u32string_view::npos ? '\0' : std::string_view("0123456789+-")[place];
}

char subscriptOf(char32_t character) {
    return character >= U'₀' && character <= U'₉' ? static_cast<char>('0' + character - U'₀')
                                                  : '\0';
}

std::optional<std::string_view> spelledOut(char32_t character) {
    if (isAmong(character, U"≤≦⩽")) return "<=";
    if (isAmong(character, U"≥≧⩾")) return ">=";
    static const std::map<char32_t, std::string_view> symbols{
        {U'≠', "!="},    {U'√', " sqrt "},        {U'π', " pi "},          {U'∞', " infinity "},
        {U'∈', " in "},  {U'⊥', " complements "}, {U'⟂', " complements "}, {U'½', "(1/2)"},
        {U'⅓', "(1/3)"}, {U'⅔', "(2/3)"},         {U'¼', "(1/4)"},         {U'¾', "(3/4)"},

        {'~', " "}};
    const auto found = symbols.find(character);
    return found == symbols.end() ? std::nullopt : std::optional(found->second);
}

bool restrictsVariables(std::string_view typed) {
    std::string bare(typed);
    for (const std::string_view layout :
         {"\\left", "\\right", "\\mathbb", "\\mathbf", "\\mathrm", "{", "}"})
        bare = without(bare, layout);
    if (holdsAny(bare, {"<", ">", "=", "≤", "≥", "≦", "≧", "⩽", "⩾", "≠", "\\le", "\\ge", "\\lt",
                        "\\gt", "\\ne", "\\succ", "\\prec"}))
        return true;
    for (const std::string_view in : {"\\in", "∈", " in "}) {
        for (std::size_t place = 0; (place = bare.find(in, place)) != std::string::npos;) {
            const std::size_t end = bare.find(',', place);
            const std::string set =
                without(std::string_view(bare).substr(0, end).substr(place + in.size()), " ");
            // All of ℝⁿ is no restriction, but ℝ₊ is.
            const bool isReals =
                set.starts_with('R') || set.starts_with("ℝ") || set.starts_with("\\R");
            if (!isReals || holdsAny(set, {"_", "₊", "⁺", "^+", "[", "Z", "ℤ"})) return true;
            place = end;
        }
    }
    return false;
}

std::optional<std::string_view> latexSpelledOut(std::string_view command) {
    static const std::map<std::string_view, std::string_view> commands{{"le", "<="},
                                                                       {"leq", "<="},
                                                                       {"leqslant", "<="},
                                                                       {"leqq", "<="},
                                                                       {"ge", ">="},
                                                                       {"geq", ">="},
                                                                       {"geqslant", ">="},
                                                                       {"geqq", ">="},
                                                                       {"lt", "<"},
                                                                       {"gt", ">"},
                                                                       {"ne", "!="},
                                                                       {"neq", "!="},
                                                                       {"cdot", "*"},
                                                                       {"times", "*"},
                                                                       {"ast", "*"},
                                                                       {"div", "/"},
                                                                       {"pi", " pi "},
                                                                       {"infty", " infinity "},
                                                                       {"in", " in "},
                                                                       {"perp", " complements "},
                                                                       {"lvert", "|"},
                                                                       {"rvert", "|"},
                                                                       {"vert", "|"},
                                                                       {"{", "{"},
                                                                       {"}", "}"},
                                                                       {"_", "_"},
                                                                       {"left", ""},
                                                                       {"right", ""},
                                                                       {"big", ""},
                                                                       {"Big", ""},
                                                                       {"bigl", ""},
                                                                       {"bigr", ""},
                                                                       {"Bigl", ""},
                                                                       {"Bigr", ""},
                                                                       {"limits", ""},
                                                                       {"!", ""},

                                                                       {",", " "},
                                                                       {";", " "},
                                                                       {":", " "},
                                                                       {" ", " "},
                                                                       {"[", " "},
                                                                       {"]", " "},
                                                                       {"(", " "},
                                                                       {")", " "},
                                                                       {"displaystyle", " "},
                                                                       {"nonumber", " "},
                                                                       {"notag", " "},
                                                                       {"alpha", "α"},
                                                                       {"beta", "β"},
                                                                       {"gamma", "γ"},
                                                                       {"delta", "δ"},
                                                                       {"epsilon", "ε"},
                                                                       {"varepsilon", "ε"},
                                                                       {"zeta", "ζ"},
                                                                       {"eta", "η"},
                                                                       {"theta", "θ"},
                                                                       {"kappa", "κ"},
                                                                       {"lambda", "λ"},
                                                                       {"mu", "μ"},
                                                                       {"nu", "ν"},
                                                                       {"xi", "ξ"},
                                                                       {"rho", "ρ"},
                                                                       {"sigma", "σ"},
                                                                       {"tau", "τ"},
                                                                       {"phi", "φ"},
                                                                       {"varphi", "φ"},
                                                                       {"chi", "χ"},
                                                                       {"psi", "ψ"},
                                                                       {"omega", "ω"},
                                                                       {"ell", "ℓ"},
                                                                       {"Gamma", "Γ"},
                                                                       {"Delta", "Δ"},
                                                                       {"Theta", "Θ"},
                                                                       {"Lambda", "Λ"},
                                                                       {"Phi", "Φ"},
                                                                       {"Psi", "Ψ"},
                                                                       {"Omega", "Ω"}};
    const auto found = commands.find(command);
    return found == commands.end() ? std::nullopt : std::optional(found->second);
}

} // namespace kktlab::parser
