/** The controller's status as Prometheus metrics. */
@NullMarked
package evenpass.controller.metrics;

import org.jspecify.annotations.NullMarked;
