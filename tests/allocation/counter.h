#pragma once

namespace kktlab::testing {

/// By this thread so far, through `new` or through `malloc`, which Eigen calls.
long allocationCount();

} // namespace kktlab::testing
