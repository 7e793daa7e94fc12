<stack>
  <description brief="robot">A library, a program that links it, and a roscpp node.</description>
  <author>The tsbuild contributors</author>
  <license>MIT</license>
  <version>0.1.0</version>
</stack>
