/** The radio link: decibels, the antenna pattern and the Friis budget. */
@NullMarked
package evenpass.common.budget;

import org.jspecify.annotations.NullMarked;
