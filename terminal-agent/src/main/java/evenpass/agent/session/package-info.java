/**
 * One time in touch with the controller: statuses out, replies and grants in. It knows no
 * transport, and leaves sleep to its {@link evenpass.agent.session.SessionPolicy}.
 */
@NullMarked
package evenpass.agent.session;

import org.jspecify.annotations.NullMarked;
