/** The ProbCT network, its settings and its file. */
@NullMarked
package org.cloudct.models.network;

import org.jspecify.annotations.NullMarked;
