/** How the jobs and the commands read and write Kafka. It is not promised to other programs. */
@NullMarked
package org.cloudct.jobs.internal;

import org.jspecify.annotations.NullMarked;
