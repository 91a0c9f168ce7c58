#include "parser/ampl/values.h"

#include <fmt/core.h>

namespace kktlab::parser::ampl {

std::string subscripted(const std::string& name, const Key& key) {
    std::string text = name;
    for (const Atom& atom : key) {
        text += &atom == key.data() ? '[' : ',';
        text += std::holds_alternative<double>(atom) ? fmt::format("{}", std::get<double>(atom))
                                                     : "'" + std::get<std::string>(atom) + "'";
    }
    return key.empty() ? text : text + "]";
}

std::size_t copyingCost(const Key& key) {
    std::size_t cost = 0;
    for (const Atom& atom : key)
        if (const auto* text = std::get_if<std::string>(&atom)) cost += text->size() / 8;
    return cost;
}

std::size_t copyingCost(const Value& value) {
    if (const auto* tuple = std::get_if<Key>(&value))
        return 5 * tuple->size() + copyingCost(*tuple);
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr ? text->size() / 8 : 0;
}

} // namespace kktlab::parser::ampl
