#pragma once

#include "parser/ampl/syntax.h"
#include "parser/ampl/values.h"

#include <deque>
#include <set>

namespace kktlab::parser::ampl {

/// sides[0] relation sides[1] ...; a single side has no relation.
struct Comparison {
    std::vector<Expr> sides;
    std::vector<std::string> relations;
};

/// Anything that a model declares by name.
struct Entity {
    enum class Kind : std::uint8_t { Set, Param, Variable, Minimize, Maximize, Constraint };

    Kind kind = Kind::Param;
    std::string name{};
    Place place{};
    std::optional<Expr> indexing{};
    std::size_t subscripts = 0;
    /// Of a set's members.
    std::size_t dimension = 1;
    enum class Order : std::uint8_t { AsGiven, Ascending, Descending };
    /// Of a set's members: by their values, or by their places in the set `orderedBy`.
    Order order = Order::AsGiven;
    std::optional<Expr> orderedBy{};
    bool circular = false;
    /// Each with its operator in `joint`: ">=", "in", "within", "integer", ...
    std::vector<Expr> restrictions{};
    /// What it is always equal to; for an objective, its expression.
    std::optional<Expr> definition{};
    /// A default, or a variable's start.
    std::optional<Expr> fallback{};
    std::vector<Expr> lowerBounds{};
    std::vector<Expr> upperBounds{};
    /// "integer" or "binary", for a variable that is refused if it is used.
    std::string discreteness{};
    /// One for a constraint, two for a complementarity.
    std::vector<Comparison> comparisons{};

    /// From data statements and let.
    std::map<Key, Value> given{};
    std::optional<Value> dataDefault{};
    /// Where it was last given data.
    std::optional<Place> dataPlace{};
    /// Variables that are fixed, or constraints that are dropped.
    std::set<Key> withheld{};

    // Worked out on demand, and forgotten when anything that it depends on changes.
    std::map<Key, Value> computed{};
    SetPtr index{};
    std::vector<Entity*> dependents{};
};

class Entities {
public:
    /// Fails if the name is taken.
    void declare(Entity entity);
    /// Null if there is none.
    [[nodiscard]] Entity* find(const std::string& name) const;
    [[nodiscard]] Entity& get(const std::string& name, const Place& place) const;
    [[nodiscard]] std::deque<Entity>& all() { return m_all; }

    /// Forgets what was worked out from the entity. Returns how many links that followed.
    static std::size_t markChanged(Entity& entity);
    /// The length of a set expression's members, known before any data is.
    [[nodiscard]] std::size_t dimensionOf(const Expr& set) const;
    [[nodiscard]] bool isSet(const Expr& expr) const;

private:
    std::deque<Entity> m_all;
    std::map<std::string, Entity*> m_byName;
};

} // namespace kktlab::parser::ampl
