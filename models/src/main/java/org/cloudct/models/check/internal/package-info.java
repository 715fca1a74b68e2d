/**
 * Holds an answer to its pictures. {@link org.cloudct.models.check.internal.AnswerCheck} is the way
 * in. None of it is promised to stay.
 */
@NullMarked
package org.cloudct.models.check.internal;

import org.jspecify.annotations.NullMarked;
