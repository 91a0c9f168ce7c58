#include "tests/allocation/counter.h"

#include <cstdlib>
#include <new>

namespace {
thread_local long allocations = 0;
} // namespace

long kktlab::testing::allocationCount() {
    return allocations;
}

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the linker's names
extern "C" void* __real_malloc(std::size_t size);
extern "C" void* __real_calloc(std::size_t count, std::size_t size);

extern "C" void* __wrap_malloc(std::size_t size) {
    ++allocations;
    return __real_malloc(size);
}

/// The compiler makes this of a `malloc` that is then zeroed.
extern "C" void* __wrap_calloc(std::size_t count, std::size_t size) {
    ++allocations;
    return __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

// The linker does not wrap the calls inside the standard library, so `new` is led through ours.
void* operator new(std::size_t size) {
    if (void* memory = __wrap_malloc(size)) return memory;
    throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
    std::free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}
